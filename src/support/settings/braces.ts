import { linesOf, type Setting, type Step } from './setting.js'

// JSON, TOML, a JavaScript file and a Gradle script all nest keys and values in brackets. This reads that much of
// each, runs nothing, and passes over the rest.

const STRING = String.raw`"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|\x60[^\x60]*\x60`
const TOKEN = String.raw`(?<atom>${STRING}|-?[\w$@][\w$.-]*)(?<after>\s*(?::(?!:)|\+?=(?![=>])|\{)|\()?|[{[(}\]),;\n]`
/** A regular expression is passed over like a comment, since it may hold quotes and brackets. */
const WITH_SLASHES = new RegExp(
  String.raw`//.*|/\*[^]*?\*/|/(?<=[:,([=]\s*/)(?:[^/\\\n]|\\.)+/|${TOKEN}`,
  'g',
)
const WITH_TABLES = new RegExp(String.raw`#.*|${TOKEN}`, 'g')
const TABLE = /(?<=^[ \t]*)\[+(.*?)\]+/my

interface Bracket {
  steps: readonly Step[]
  /** How many commas have passed. */
  place: number
  /** What the next value is given to. */
  key?: string
  /** A word that waits for its argument, as in Groovy's `exclude 'a'`. */
  word?: string
}

export function braceSettings(text: string, hasTables = false): Setting[] {
  const settings: Setting[] = []
  const constants = new Map<Step | undefined, string>()
  const outer: Bracket[] = []
  let open: Bracket = { steps: [], place: 0 }
  let isAwaited = false
  const tokens = hasTables ? WITH_TABLES : WITH_SLASHES
  tokens.lastIndex = 0
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    const { atom, after } = token.groups ?? {}
    const mark = after?.trim() ?? (atom === undefined ? token[0] : '')
    const [, quote = '', content = ''] = /^("""|'''|["'`])?([^]*?)\1$/.exec(atom ?? '') ?? []
    const steps = [...open.steps, open.key ?? open.word ?? open.place]
    TABLE.lastIndex = token.index
    const table = hasTables && outer.length === 0 ? TABLE.exec(text) : null
    if (table) {
      open = { steps: [table[1]?.replace(/["'\s]/g, '') ?? '', token.index], place: 0 }
      tokens.lastIndex = TABLE.lastIndex
    } else if (/^(?::|\+?=)$/.test(mark)) open.key = content
    else if (/^[{[(]$/.test(mark)) {
      outer.push(open)
      open = {
        steps: atom === undefined ? steps : [...open.steps, open.key ?? open.place, content],
        place: 0,
      }
    } else if (/^[}\])]$/.test(mark)) open = outer.pop() ?? open
    else if (mark === ',' || mark === ';' || (mark === '\n' && !isAwaited))
      open = { steps: open.steps, place: open.place + Number(mark === ',') }
    else if (mark === '') {
      const [start, value] = [token.index, (!quote && constants.get(content)) || content]
      if (content.includes('\n')) settings.push(...linesOf(content, steps, start + quote.length))
      else settings.push({ steps, value, start, end: start + token[0].length })
      if (outer.length === 0 && !hasTables) constants.set(open.key, value)
      if (!quote) open.word = content
    }
    if (mark !== '\n') isAwaited = /[:=]$/.test(after ?? '')
  }
  return settings
}
