// eslint-disable-next-line no-control-regex -- control codes are what it is for
const UNPRINTABLE = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g

/** One line that neither a terminal nor a CI system's runner will take for an instruction. */
export function plain(text: string): string {
  return text
    .replace(UNPRINTABLE, (character) => (character === '\n' ? ' ' : '\ufffd'))
    .replace(/##(?=(?:vso|teamcity)?\[)/g, '## ')
    .replace(/^(\s*):(?=:)/, '$1: ')
}

/** The same for text of several lines. */
export function plainLines(text: string): string {
  return text.split(/\r?\n/).map(plain).join('\n')
}

/** JSON that is as harmless in a log as `plain` text, and parses to the same data. */
export function plainJson(data: unknown, indent = 2): string {
  return JSON.stringify(data, null, indent).replace(
    /#(?=#(?:vso|teamcity)?\[)|[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

export function clip(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`
}

/** `a, b and 3 more` */
export function firstFew(names: readonly string[], most: number): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '')
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`
}

export function shortSha(sha: string): string {
  return sha.slice(0, 7)
}
