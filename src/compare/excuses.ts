import { sameName } from '../model/ratchet.js'
import type { Excuse } from '../model/result.js'
import type { ExcuseKind } from '../model/schema.js'
import { shortSha } from '../support/plain.js'

/** A squash or a merge may indent the line or make it a list item. */
const EXCUSE_LINE = /^[ \t]*(?:[*-] )?`?Ratchet-Excuse:[ \t]*(.*?)`?[ \t]*$/gim
const LABEL_PREFIX = 'ratchet-excuse:'

const PLACEHOLDER = 'why this is needed'
/** Those in our output and in the manual, and what is left of ours when a long line is wrapped. */
const PLACEHOLDERS = new Set(['reason', 'why', 'whythis', 'whythisis', 'whythisisneeded'])
/** What clings to a copied line: tags, entities, colour codes, a pull request's number, and the rest of a flattened summary. */
const PACKAGING =
  /<\/[^>]*>|<br\b[^>]*>|&#?\w+;|\[\d+m|\(#\d+\)|(?:\\[nr]|%0[AD]|```|[✗✓⚠❌]|\b\d+ (?:of \d+ )?ratchets? ).*/giu

export function excuseLine(name: string): string {
  return `Ratchet-Excuse: ${name}: ${PLACEHOLDER}`
}

export function excuseLabel(name: string): string {
  return LABEL_PREFIX + name
}

/** Reads `NAME: reason`. Without a reason it is no excuse. */
function parseExcuse(text: string, source: string): Excuse | null {
  const [, name, reason] =
    /^(.+?):[ \t]+(\S.*)$/.exec(text.trim()) ?? /^([^:]+):([^:\s].*)$/.exec(text.trim()) ?? []
  return name === undefined || reason === undefined ? null : { name: name.trim(), reason, source }
}

/** Excuses from the command line, one a line. Nobody reviews a local run, so here a name alone will do. */
export function givenExcuses(text: string, source: string): Excuse[] {
  return text.split('\n').flatMap((written) => {
    const line = written.replace(/^\s*Ratchet-Excuse:/i, '').trim()
    // That is the label, as a failure prints it.
    const isLabel = written.trim() === excuseLabel(line)
    const reason = isLabel ? PLACEHOLDER : 'no reason given'
    return line === '' ? [] : [parseExcuse(line, source) ?? { name: line.replace(/:$/, ''), reason, source }]
  })
}

function wordsOf(reason: string): string {
  return reason
    .replace(PACKAGING, '')
    .replace(/[^\p{L}\p{N}]/gu, '')
    .toLowerCase()
}

/** Whether the reason is our own text, or a line of the ratchet's `printed` advice, rather than a person's. */
export function isPlaceholder(excuse: Excuse, printed = ''): boolean {
  return (
    PLACEHOLDERS.has(wordsOf(excuse.reason)) ||
    excusesIn(printed, '').some((line) => isSameExcuse(line, excuse))
  )
}

export function isSameExcuse(a: Excuse, b: Excuse): boolean {
  return (
    sameName(a.name, b.name) && (a.reason === b.reason || (wordsOf(a.reason) || null) === wordsOf(b.reason))
  )
}

function excusesIn(text: string, source: string): Excuse[] {
  // A reviewer cannot see a comment, and pull request templates keep their examples in one.
  const visible = text.replace(/<!--[^]*?(?:-->|$)/g, '')
  return [...visible.matchAll(EXCUSE_LINE)].flatMap(([, line = '']) => parseExcuse(line, source) ?? [])
}

export function excusesOfCommits(
  commits: readonly { sha: string; message: string }[],
  kinds: readonly ExcuseKind[],
): Excuse[] {
  if (!kinds.includes('trailer')) return []
  return commits.flatMap(({ sha, message }) => excusesIn(message, `commit ${shortSha(sha)}`))
}

export function excusesOfPulls(
  pulls: readonly { number: number; body: string; labels: string[] }[],
  kinds: readonly ExcuseKind[],
): Excuse[] {
  return pulls.flatMap((pull) => excusesOfReview({ ...pull, called: `pull request ${pull.number}` }, kinds))
}

/** A pull request or a merge request. */
export interface Review {
  /** As in `merge request 7`. */
  called: string
  body: string
  labels: string[]
}

export function excusesOfReview({ called, body, labels }: Review, kinds: readonly ExcuseKind[]): Excuse[] {
  return [
    ...(kinds.includes('body') ? excusesIn(body, `the description of ${called}`) : []),
    ...(kinds.includes('label') ? labels : [])
      .filter((label) => label.toLowerCase().startsWith(LABEL_PREFIX))
      .map((label) => ({
        name: label.slice(LABEL_PREFIX.length).trim(),
        reason: `label ${label}`,
        source: called,
      })),
  ]
}

/** `names` are a result's own and, for a row of a `csv` report, its ratchet's. */
export function excuseFor(excuses: readonly Excuse[], names: readonly string[]): Excuse | undefined {
  return excuses.find((excuse) => isFor(excuse, names) && !isPlaceholder(excuse))
}

export function isFor(excuse: Excuse, names: readonly string[]): boolean {
  return names.some((name) => sameName(name, excuse.name))
}
