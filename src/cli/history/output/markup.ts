import { plain } from '../../../support/plain.js'

/** HTML that is safe as it stands. */
export class Markup {
  constructor(readonly source: string) {}
}

type Part = Markup | string | number | false | null | readonly Part[]

/** A template whose every string is escaped, so that none can be forgotten. */
export function markup(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(String.raw({ raw: literals }, ...parts.map(sourceOf)))
}

function sourceOf(part: Part): string {
  if (part === false || part === null) return ''
  if (part instanceof Markup) return part.source
  if (typeof part === 'object') return part.map(sourceOf).join('')
  return plain(String(part)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}
