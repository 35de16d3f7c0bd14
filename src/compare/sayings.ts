import type { FileAmounts } from '../model/change.js'
import type { Link } from '../model/code/links.js'
import type { Statement } from '../model/code/statements.js'
import { folded, namesIn, wordsIn } from '../model/code/wording.js'
import { detailOf, type Finding, hasWords, wordsOf } from '../model/finding.js'
import { hashedWord, WORD_LENGTH } from '../model/message.js'
import type { TreeDefinition } from '../model/ratchet.js'
import { remembered } from '../support/remembered.js'

/** The code that two findings are about. */
export interface Code {
  /** It reads as before. */
  isKept: boolean
  /** Missing where the file was not read. */
  link?: Link
}

type Renames = ReadonlyMap<string, ReadonlySet<string>>

/** Rules about the whole project, whose findings a tool pins on any file: pylint takes the last one that it read. */
const ABOUT_THE_PROJECT = /^(?:R0401|R0801|cyclic-import|duplicate-code)$/

export function isAboutProject({ rule }: Finding): boolean {
  return ABOUT_THE_PROJECT.test(rule ?? '')
}

/** Judges whether two findings of one ratchet say the same thing. */
export class Sayings {
  /** The words that the ratchet spells out, which tell its alternatives apart. */
  private readonly spelled: ReadonlySet<string>
  /** A note of an earlier release has only one hash of each message, so the head's are compared in that form. */
  private readonly hasWords: boolean
  private readonly wordsAt = remembered((statement: Statement) => new Set(namesIn(statement).map(hashedWord)))
  private readonly hashedRenames = remembered(
    (renames: Renames) =>
      new Map([...renames].map(([old, names]) => [hashedWord(old), [...names].map(hashedWord)])),
  )

  constructor(definitions: readonly TreeDefinition[], files: readonly FileAmounts[]) {
    // Between two definitions, the words are meant to differ.
    const [definition] = definitions.length === 1 ? definitions : []
    const source = definition && definition.finder !== 'each' ? definition[definition.finder] : ''
    // Of a rule's text, the names of nodes, keys, metavariables and escapes stand in no code.
    const text = JSON.stringify(source ?? '').replace(/"kind":"\w+"|"\w+":|\$+[A-Z_]+|\\+\w/g, ' ')
    this.spelled = new Set(wordsIn(folded(text)))
    this.hasWords = files.every(({ base }) => base.every(hasWords))
  }

  /** Equal for findings that have the same name, or say the same in the same words, numbers aside. */
  keyOf(finding: Finding): string {
    const { rule, key, match } = finding
    const said =
      key ?? (match ? this.alternativeOf(finding) : this.hasWords ? wordsOf(finding) : detailOf(finding))
    return `${rule ?? ''}\0${said}`
  }

  /** For findings of one rule whose keys differ. There is no `code` where they are about a file or the project. */
  agree(old: Finding, now: Finding, renames: Renames, code?: Code): boolean {
    if (now.match) return code !== undefined && (!this.alternativeOf(old) || !this.alternativeOf(now))
    if (!hasWords(old)) return code !== undefined
    const [before, after] = [code?.link?.base, code?.link?.head].map(
      (statement) => statement && this.wordsAt(statement),
    )
    const { lost, gained } = this.differenceOf(old, now, renames)
    if (!code) return lost.length + gained.length === 0
    const [dropped, named] = [
      lost.filter((word) => before?.has(word)),
      gained.filter((word) => after?.has(word)),
    ]
    if (dropped.length > 0 && named.length > 0) return false
    // A message that quotes its statement, or lists its faults, grows and shrinks with it.
    if (code.isKept || lost.length === 0 || gained.length === 0) return true
    // It may also start or cease to name what the edit left as it was: "`a` is only a type", "all are types".
    return now.rule !== null && [...dropped, ...named].some((word) => before?.has(word) && after?.has(word))
  }

  /** The words that only one of the messages has, other than a name and what it was renamed to. */
  private differenceOf(old: Finding, now: Finding, renames: Renames): Record<'lost' | 'gained', string[]> {
    const listOf = (finding: Finding): string[] =>
      wordsOf(finding).match(new RegExp(`.{${WORD_LENGTH}}`, 'g')) ?? []
    const gained = listOf(now)
    const takes = (word: string): boolean =>
      gained.includes(word) && gained.splice(gained.indexOf(word), 1).length > 0
    const lost = listOf(old)
      .filter((word) => !takes(word))
      .filter((word) => !this.hashedRenames(renames).get(word)?.some(takes))
    return { lost, gained }
  }

  /** Which of the ratchet's alternatives a match is: `ts-nocheck` is not `ts-expect-error`. */
  private alternativeOf({ text, match = [0, 0] }: Finding): string {
    const terms = folded(text.slice(...match)).match(/[\w-]+/g) ?? []
    return terms.find((term) => term.split('-').some((word) => this.spelled.has(word))) ?? ''
  }
}
