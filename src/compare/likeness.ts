import { withoutAllowance } from '../model/allowance.js'
import type { Finding } from '../model/finding.js'
import type { TreeDefinition } from '../model/ratchet.js'
import { indexBy } from '../support/collections.js'
import type { Located } from './file-view.js'

/** Words that many unrelated lines share, and that moving or porting code adds and removes. */
const KEYWORDS = new Set(
  `export default import require from const let var function async await return new this self def fn func pub mut public private
  protected static final class if else for of in as string number boolean void str int bool`.split(/\s+/),
)

/** A line that stays in its place is the same finding from here up. */
const EDITED = { shared: 0.45, contained: 0.75 }
/** One that moves must show more, or any finding would pay for any other. */
const MOVED = { alone: 0.7, withCompany: 0.5, letters: 4 }
/** A word that more findings than this share does not say which is which. */
const TOO_COMMON = 50
const MOST_CHARACTERS = 600

type Bag = ReadonlySet<string>

/** A formatter may change a word's case, and a naming rule turns `user_id` into `userId`. */
function folded(text: string): string {
  return text.toLowerCase().replace(/(?<=[^\W_])_(?=[^\W_])/g, '')
}

function wordsOf(text: string): string[] {
  return folded(text.replace(/ratchet-allow:.*/g, '')).match(/[\p{L}\p{N}_$]+/gu) ?? []
}

/** The share of both that they have in common, and of the smaller. */
function overlap(a: Bag, b: Bag): { shared: number; contained: number; common: string[] } {
  const common = [...a].filter((each) => b.has(each))
  return {
    shared: (2 * common.length) / (a.size + b.size || 1),
    contained: common.length / (Math.min(a.size, b.size) || 1),
    common,
  }
}

/** Judges whether two findings of one ratchet are one finding that was edited. */
export class Likeness {
  /** The words that the ratchet spells out. Every finding has some, so they say nothing of which one it is. */
  private readonly spelled: Bag
  private readonly hasKinds: boolean
  private readonly settings = new Map<Located, Bag | null>()

  constructor(definitions: readonly TreeDefinition[] = []) {
    const sources = definitions.map(({ finder, ...keys }) => (finder === 'each' ? '' : keys[finder]))
    const texts = sources.map((source) => (typeof source === 'string' ? source : JSON.stringify(source)))
    this.spelled = new Set(texts.flatMap((text) => wordsOf(text.replace(/\\\w/g, ' '))))
    // A syntax node holds code of any kind, and between two definitions the words are meant to differ.
    this.hasKinds = definitions.length === 1 && definitions[0]?.finder !== 'ast'
  }

  /** Which of the ratchet's alternatives a finding is: `ts-nocheck` is not `ts-expect-error`. */
  kindOf({ text, match }: Finding): string {
    if (!this.hasKinds || !match) return ''
    const terms = folded(text.slice(...match)).match(/[\w-]+/g) ?? []
    return terms
      .filter((term) => term.split('-').some((word) => this.spelled.has(word)))
      .slice(0, 1)
      .join()
  }

  /** For two findings in one hunk. Punctuation counts, so that `old(a)` is like `old(b)`. */
  isEdit(old: Located, now: Located): boolean {
    return [false, true].some((whole) => {
      const { shared, contained } = overlap(this.shape(old, whole), this.shape(now, whole))
      return shared >= EDITED.shared || contained >= EDITED.contained
    })
  }

  /** A line that holds nothing but the ratchet's words, as `.unwrap()` does, is known by the code round it. */
  canBeSame(old: Located, now: Located): boolean {
    const [before, after] = [this.settingOf(old), this.settingOf(now)]
    return !before?.size || !after?.size || overlap(before, after).common.length > 0
  }

  private settingOf(item: Located): Bag | null {
    if (!this.hasKinds || !item.finding.match) return null
    let setting = this.settings.get(item)
    if (setting === undefined) {
      // A statement of its own, such as an import, may go anywhere.
      const isBare = this.names(item.file.passage(item, false)).size === 0 && item.file.isAttached(item)
      setting = isBare ? this.names(item.file.surroundings(item)) : null
      this.settings.set(item, setting)
    }
    return setting
  }

  /** The pairs that could be a move with a small edit, likeliest first. */
  moves(base: readonly Located[], head: readonly Located[]): [Located, Located][] {
    const described = (item: Located): { item: Located; own: Bag[]; near: Bag } => {
      const [line, whole] = [item.file.passage(item, false), item.file.passage(item, true)]
      return {
        item,
        own: [this.names(line), this.names(whole)],
        near: this.names(`${whole}\n${item.file.company(item)}`),
      }
    }
    const holders = indexBy(base.map(described), ({ near }) => [...near])
    const scored = head.map(described).flatMap((now) => {
      const lists = [...now.near]
        .map((word) => holders.get(word) ?? [])
        .filter(({ length }) => length <= TOO_COMMON)
      return [...new Set(lists.flat())].flatMap((old) => {
        const alone = Math.max(...old.own.map((names, at) => overlap(names, now.own[at] ?? new Set()).shared))
        const { shared, common } = overlap(old.near, now.near)
        const isMove =
          (alone >= MOVED.alone || shared >= MOVED.withCompany) && common.join('').length >= MOVED.letters
        return isMove && this.isEdit(old.item, now.item) ? { old, now, score: alone + shared } : []
      })
    })
    return scored.sort((a, b) => b.score - a.score).map(({ old, now }) => [old.item, now.item])
  }

  /** A statement as it reads whatever its quotes, its wrapping and its keywords. */
  gist(item: Located): string {
    return wordsOf(item.file.passage(item, true).slice(0, MOST_CHARACTERS))
      .filter((word) => !KEYWORDS.has(word))
      .join(' ')
  }

  private names(text: string): Bag {
    return new Set(
      wordsOf(text.slice(0, 2 * MOST_CHARACTERS)).filter(
        (word) => !KEYWORDS.has(word) && !this.spelled.has(word),
      ),
    )
  }

  private shape(item: Located, whole: boolean): Bag {
    const line = item.finding.match ? item.finding.text : item.file.passage(item, false)
    const text = (whole ? item.file.passage(item, true) : line).slice(0, MOST_CHARACTERS)
    return new Set(folded(withoutAllowance(text)).match(/[\p{L}\p{N}_$]+|[^\s'"`,;]/gu))
  }
}
