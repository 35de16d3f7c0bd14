import { keyIn } from '../model/allowance.js'
import { sameName } from '../model/ratchet.js'
import type { Excuse } from '../model/result.js'
import type { ExcuseKind } from '../model/schema.js'
import { shortSha } from '../support/plain.js'

/** What was meant as an excuse. With a flaw it is none, and the flaw finishes the sentence "The excuse …". */
export type Written = Excuse & { flaw?: string }

type Message = Record<'sha' | 'message', string>

/** What may stand before the key. A squash indents a line or lists it, and people add emphasis. */
const LEAD = /^\s*(?:(?:[-*+•]|\d+[.)]|\[x\])\s+)*([*_`]*)$/i
/** The key without its first word is plain English, unless it starts the line and `NAME: reason` follows. */
const HALF_KEY = /^(?<before>[^a-z]*)(?<key>excuses?)(?<after>[*_`]*:[^:]+:\s+\S.*)/i
/** Where examples are kept. Tildes also underline a compiler's errors, so they fence only in pairs. */
const ASIDE =
  /<!--[^]*?(?:-->|(?![^]))|<pre>[^]*?<\/pre>|^(If this is intended.*\s+)?[-*\d. \t]*(?:(`{3,})[^`\n]*\n[^]*?(?:^[ \t]*\2|(?![^]))|(~{3,})(?!~)[^]*?^[ \t]*\3)/gm
const LABEL_PREFIX = 'ratchet-excuse:'

const PLACEHOLDER = 'why this is needed'
/** Those in our output and in the manual, and what is left of ours when a long line is wrapped. */
const PLACEHOLDERS = new Set(['reason', 'why', 'whythis', 'whythisis', 'whythisisneeded'])
/** How a template marks a gap to fill in. */
const GAP =
  /^[*_`]*(?:[<[{][^>\]}]*\b(?:reason|why|explain|describe|justif|here)[^>\]}]*[>\]}]+|[-.…?]*|todo|tbd)[*_`]*$/i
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
    /^(.+?):[*_`]*[ \t]+(\S.*)$/.exec(text.trim()) ?? /^([^:]+):([^:\s].*)$/.exec(text.trim()) ?? []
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

/** Whether the reason is our own text, or one from the `printed` advice and templates, rather than a person's. */
export function isPlaceholder(excuse: Excuse, printed = ''): boolean {
  return (
    PLACEHOLDERS.has(wordsOf(excuse.reason)) ||
    GAP.test(excuse.reason) ||
    writtenIn(printed, '').some(({ reason }) => isSameExcuse({ ...excuse, reason }, excuse))
  )
}

export function isSameExcuse(a: Excuse, b: Excuse): boolean {
  return (
    sameName(a.name, b.name) && (a.reason === b.reason || (wordsOf(a.reason) || null) === wordsOf(b.reason))
  )
}

function onLine(line: string, source: string): Written[] {
  const found: Partial<Record<string, string>> | undefined = keyIn(line) ?? HALF_KEY.exec(line)?.groups
  const { before = '', key = '', after = '' } = found ?? {}
  const [lead, emphasis] = LEAD.exec(before) ?? []
  const rest = after.replace(/^[*_`]*:?[*_`]*/, '').trim()
  const text = emphasis && rest.endsWith(emphasis) ? rest.slice(0, -emphasis.length) : rest
  const excuse = parseExcuse(text, source)
  // A sentence may speak of excuses without giving one.
  if (!key || (!excuse && lead === undefined)) return []
  const written = excuse ?? { name: text.replace(/:$/, ''), reason: 'none', source }
  if (!/^ratchet-excuse[*_`]*:/i.test(key + after))
    return [{ ...written, flaw: 'must start with "Ratchet-Excuse:".' }]
  if (!excuse) return [{ ...written, flaw: 'has no reason. Write "NAME: reason" on the line of the key.' }]
  return [
    lead === undefined
      ? { ...excuse, flaw: 'is quoted, unticked or amid other text. Give it a line of its own.' }
      : excuse,
  ]
}

function writtenIn(text: string, source: string): Written[] {
  const linesOf = (part: string): Written[] => part.split(/[\r\n]/).flatMap((line) => onLine(line, source))
  const flaw = 'stands in a code block or an HTML comment, as examples do. Move it out.'
  const aside: Written[] = []
  // The fence that a failure's summary puts round the line to paste holds no example.
  const visible = text.replace(ASIDE, (part, advice?: string) => {
    if (!advice) aside.push(...linesOf(part.replace(/-->$/, '')).filter((each) => !isPlaceholder(each)))
    return advice ? part : ''
  })
  return [...linesOf(visible), ...aside.map((each) => ({ ...each, flaw }))]
}

/** Unless the configuration accepts their kind, they are flawed. */
function ofKind(kind: ExcuseKind, kinds: readonly ExcuseKind[], written: Written[]): Written[] {
  const flaw = `does not count, because "excuses" in the base's configuration leaves out "${kind}".`
  return kinds.includes(kind) ? written : written.map((each) => ({ ...each, flaw }))
}

export function writtenInCommit({ sha, message }: Message, kinds: readonly ExcuseKind[]): Written[] {
  return ofKind('trailer', kinds, writtenIn(message, `commit ${shortSha(sha)}`))
}

export function excusesOfCommits(commits: readonly Message[], kinds: readonly ExcuseKind[]): Excuse[] {
  return commits.flatMap((commit) => writtenInCommit(commit, kinds)).filter(({ flaw }) => !flaw)
}

/** A pull request or a merge request. */
export interface ChangeRequest {
  /** As in `merge request 7`. */
  called: string
  body: string
  labels: string[]
}

export function writtenInRequest(
  { called, body, labels }: ChangeRequest,
  kinds: readonly ExcuseKind[],
): Written[] {
  const labelled = labels.filter(keyIn).map((label) => ({
    name: label.slice(label.indexOf(':') + 1).trim(),
    reason: `label ${label}`,
    source: called,
    flaw: label.toLowerCase().startsWith(LABEL_PREFIX)
      ? undefined
      : `is the label "${label}", which must read "${LABEL_PREFIX}NAME".`,
  }))
  return [
    ...ofKind('body', kinds, writtenIn(body, `the description of ${called}`)),
    ...ofKind('label', kinds, labelled),
  ]
}

type Said = { person: string | null; state: string; body: string }

/** The states that end a person's earlier approval, on GitHub and on Gitea. A comment or a draft does not. */
const VERDICTS = new Set(['APPROVED', 'DISMISSED', 'CHANGES_REQUESTED', 'REQUEST_CHANGES'])

/** Takes a pull request's reviews oldest first, and answers newest first. Who may push is left to the caller. */
export function writtenInReviews<Review extends Said>(
  reviews: readonly Review[],
  { number, author }: { number: number; author: string | undefined },
  kinds: readonly ExcuseKind[],
): { excuse: Written; review: Review }[] {
  const lastWords = new Map(reviews.filter(({ state }) => VERDICTS.has(state)).map((it) => [it.person, it]))
  const flawOf = (review: Review): string | undefined => {
    if (review.person === null) return 'does not count, because a bot or a deleted account gave it.'
    if (review.person === author) return "does not count, because it is the author's own."
    if (review.state === 'DISMISSED') return 'was dismissed with that review.'
    if (review.state !== 'APPROVED') return 'does not count, because that review is no approval.'
    return lastWords.get(review.person) === review ? undefined : 'was ended by their later review.'
  }
  return reviews.toReversed().flatMap((review) => {
    const source = `${review.person === null ? 'a' : `${review.person}'s`} review of pull request ${number}`
    const written = writtenIn(review.state === 'PENDING' ? '' : review.body, source)
    const judged = written.map((each) => ({ ...each, flaw: flawOf(review) ?? each.flaw }))
    return ofKind('review', kinds, judged).map((excuse) => ({ excuse, review }))
  })
}

/** Whether only a second person can excuse a ratchet. An allowance is for one finding. */
export function needsReviewer(kinds: readonly string[]): boolean {
  return kinds.includes('review') && kinds.every((kind) => kind === 'review' || kind === 'inline')
}

/** `names` are a result's own and, for a row of a `csv` report, its ratchet's. */
export function excuseFor(excuses: readonly Excuse[], names: readonly string[]): Excuse | undefined {
  return excuses.find((excuse) => isFor(excuse.name, names) && !isPlaceholder(excuse))
}

/** A name may be in quotes or emphasis, or one of a list. */
export function isFor(name: string, names: readonly string[]): boolean {
  const meant = [name, ...name.split(',').map((each) => each.replace(/^[\s*_`'"]+|[\s*_`'"]+$/g, ''))]
  return names.some((own) => meant.some((each) => sameName(own, each)))
}
