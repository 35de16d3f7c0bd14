import { keptIn } from '../../support/remembered.js'
import type { Side } from '../change.js'
import type { Links } from './links.js'
import type { Outline, Statement } from './statements.js'
import { isDefinition, isShort, isStock, nameOf, ownWords, scopeOf } from './wording.js'

/**
 * When a statement turns up in another function, and is short or has also been edited where it stood, something else must
 * tie the two functions together.
 */
export class DoubtfulMoves {
  private readonly mentioned = new Map<Outline, ReadonlySet<string>>()
  /** The functions that each function has given statements to. */
  private readonly receivers = new Map<Statement | undefined, Set<Statement | undefined>>()

  constructor(private readonly links: Links) {}

  record(old: Statement, now: Statement): void {
    keptIn(this.receivers, scopeOf(old), () => new Set<Statement | undefined>()).add(scopeOf(now))
  }

  allows(old: Statement, now: Statement): boolean {
    const { links } = this
    const wasEdited = links.linksOf(old).some(({ hasMoved }) => !hasMoved)
    if (!wasEdited && (!isShort(old) || old.key.includes('\n=\n'))) return true
    const [from, to] = [scopeOf(old), scopeOf(now)]
    if (!from || !to || links.linksOf(from).length === 0 || links.areLinked(from, to)) return true
    const hasCompany = (['previous', 'next', 'parent'] as const).some((way) => {
      const [before, after] = [old[way], now[way]]
      return before && before.key === after?.key && !isStock(before) && !links.isKept(before)
    })
    // Extracting a function puts a call of it where the statement was, and inlining one takes a call out.
    const isCalled =
      this.mentions('head', old).has(nameOf(to)) || this.mentions('base', now).has(nameOf(from))
    return hasCompany || isCalled || this.receivers.get(from)?.has(to) === true
  }

  /** The words in the changed statements on one side of a statement's file, other than in the first lines of functions. */
  private mentions(side: Side, { outline }: Statement): ReadonlySet<string> {
    return keptIn(this.mentioned, outline, () => {
      const statements = this.links.linksOf(outline.file)[0]?.[side].outline.statements ?? []
      const changed = statements.filter((each) => !this.links.exactLinkOf(each) && !isDefinition(each))
      return new Set(changed.flatMap(ownWords))
    })
  }
}
