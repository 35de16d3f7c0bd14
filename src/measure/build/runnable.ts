import { regionsOf } from '../../support/source/regions.js'

/** By a file's name, a sign of code that a coverage tool measures. Where no row fits, any code is. */
const SIGNS: readonly [name: RegExp, sign: RegExp][] = [
  [
    /\.[cm]?[jt]sx?$/,
    /(?<!declare\s)\b(?:function|const|let|var|class|enum|new)\s|^(?:export default|[\w$.]+ ?[(=])/m,
  ],
  [/\.(?:go|rs)$/, /\b(?:func|fn)\b.*[{(]\s*$|\b(?:func|fn)\b.*\{.*\}|^\s*where\b/m],
  [/\.(?:[ch](?:c|h|pp|xx)?|cs|java|kt|swift|php)$/, /\)[^;{}()\n]*\s*\{|=>|\b(?:fun|class|return)\b/],
]

/** A file's text without its comments. */
export function codeOf(path = '', text = ''): string {
  return regionsOf(path, text)?.masked(text, true) ?? text
}

/** False for a file of types, imports and comments, which coverage tools rightly leave out. */
export function isRunnable(path = '', text = ''): boolean {
  const sign = SIGNS.find(([name]) => name.test(path))?.[1] ?? /\w/
  return sign.test(regionsOf(path, text)?.masked(text) ?? text)
}
