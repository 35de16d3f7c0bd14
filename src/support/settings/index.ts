import { isAlias, isMap, isScalar, isSeq, parseAllDocuments } from 'yaml'
import { braceSettings } from './braces.js'
import { linesOf, type Setting, type Step } from './setting.js'

const READERS: readonly [path: RegExp, read: (text: string) => Setting[]][] = [
  [/\.(?:ya?ml|clang-tidy)$/, yamlSettings],
  [/\.(?:toml|py)$/, (text) => braceSettings(text, true)],
  [/\.(?:json[c5]?|[cm]?[jt]s|gradle|kts)$/, braceSettings],
  [/\.(?:xml(?:\.dist)?|[cf]sproj|props|runsettings)$/, xmlSettings],
  [/(?:\.(?:ini|cfg|properties|coveragerc|flake8|editorconfig)|pylintrc)$/, iniSettings],
  [/rc$/, (text) => (/^\s*[{/]/.test(text) ? braceSettings(text) : yamlSettings(text))],
]

/** A file's settings, whatever its syntax. Any other file is a script. A broken one gives what can be read of it. */
export function settingsIn(path: string, text: string): Setting[] {
  const [, read = linesOf] = READERS.find(([name]) => name.test(path)) ?? []
  return read(text)
}

function yamlSettings(text: string): Setting[] {
  return parseAllDocuments(text, { uniqueKeys: false }).flatMap((document) => {
    const within = (node: unknown, steps: Step[]): Setting[] => {
      if (isSeq(node)) return node.items.flatMap((item, place) => within(item, [...steps, place]))
      if (isMap(node)) return node.items.flatMap(({ key, value }) => within(value, [...steps, String(key)]))
      if (!isScalar(node) && !isAlias(node)) return []
      const [start = 0, end = 0] = node.range ?? []
      const scalar = isAlias(node) ? node.resolve(document) : node
      if (!isScalar(scalar)) return []
      if (scalar.type !== 'BLOCK_LITERAL') return [{ steps, value: String(scalar.value).trim(), start, end }]
      return linesOf(text.slice(start + 1, end).replace(/^[-+\d]/, ' '), steps, start + 1)
    }
    return within(document.contents, [])
  })
}

/** A section's name, or a key with its value and the indented lines below it. */
const INI = /^\[(?<section>.*)\]|^(?<key>[^\s#;=:][^=:\n]*?)[ \t]*[=:](?<value>.*(?:\n+[ \t#].*)*)/gm

function iniSettings(text: string): Setting[] {
  let section: Step[] = []
  return [...text.matchAll(INI)].flatMap(({ 0: whole, groups = {}, index }) => {
    const { key, value = '' } = groups
    if (key !== undefined) return linesOf(value, [...section, key], index + whole.length - value.length)
    section = [groups.section ?? '']
    return []
  })
}

const XML =
  /<!--[^]*?-->|<[?!][^>]*>|<(?<closes>\/)?(?<tag>[\w.:-]+)(?:"[^"]*"|'[^']*'|[^>"'])*>|(?<content>[^<\s](?:[^<]*[^<\s])?)/g
const ATTRIBUTE = /([\w.:-]+)\s*=\s*(["'])([^]*?)\2/g

/** An attribute reads like an element inside its tag. */
function xmlSettings(text: string): Setting[] {
  let steps: Step[] = []
  return [...text.matchAll(XML)].flatMap(({ 0: whole, groups: { closes, tag, content } = {}, index }) => {
    if (content !== undefined) return { steps, value: content, start: index, end: index + whole.length }
    if (tag === undefined) return []
    const own = closes ? steps.slice(0, -2) : [...steps, index, tag]
    if (!whole.endsWith('/>')) steps = own
    return Array.from(whole.matchAll(ATTRIBUTE), ({ 0: written, 1: name = '', 3: value = '', index: at }) => {
      const start = index + at
      return { steps: [...own, name], value, start, end: start + written.length }
    })
  })
}
