import { plain } from '../support/plain.js'

const JOINER = '&#8203;'
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' }

/** An underscore between letters or digits is no emphasis, and names are full of them. */
function escaped(text: string): string {
  return plain(text).replace(
    /[&<>\\`*[\]|~$@]|(?<![^\W_])_|_(?![^\W_])/g,
    (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`,
  )
}

/** Text that stays text: no markup, link, mention, reference or emoji code comes of it. */
export function prose(text: string): string {
  return escaped(text)
    .replaceAll('&#64;', `&#64;${JOINER}`)
    .replace(/:(?=\/\/|[a-z_+-]+:)|\bwww(?=\.)|(?<!&)#(?=\d)|\bGH-(?=\d)/gi, `$&${JOINER}`)
    .replace(
      /^\s*(?:[-+#=]|\d+[.)](?=\s))/,
      (start) => `${start.trim().slice(0, -1)}&#${start.charCodeAt(start.length - 1)};`,
    )
}

export function code(text: string): string {
  const line = plain(text)
  if (/^[^`<|[@\s](?:[^`<|[@]*[^`<|[@\s])?$/.test(line)) return `\`${line}\``
  // Between HTML tags, Markdown still makes links of addresses.
  const unlinked = escaped(line).replace(/:(?=\/\/)|\bwww(?=\.)|(?<=\w)&#64;/gi, `$&${JOINER}`)
  return `<code>${unlinked}</code>`
}

/** Prose from the configuration, where backticks mean code. */
export function proseWithCode(text: string): string {
  const parts = text.replace(/\s*\n\s*/g, ' ').split(/`([^`]+)`/)
  return parts.map((part, index) => (index % 2 === 1 ? code(part) : prose(part))).join('')
}

/** Lines that keep their layout and can be copied. */
export function block(text: string): string {
  const lines = text.split('\n').map(plain).join('\n')
  if (!/[`<[@]/.test(lines)) return `\`\`\`text\n${lines}\n\`\`\``
  return `<pre>\n${lines.split('\n').map(escaped).join('\n')}\n</pre>`
}

export function urlPath(path: string): string {
  const encode = (part: string): string =>
    encodeURIComponent(Buffer.from(part).toString()).replace(
      /[()!*'~]/g,
      (character) => `%${character.charCodeAt(0).toString(16)}`,
    )
  return path.split('/').map(encode).join('/')
}
