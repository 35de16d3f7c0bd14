import picomatch from 'picomatch'
import type { BuildDefinition } from '../../model/ratchet.js'
import { listOf } from '../../support/collections.js'
import { clip, plural } from '../../support/plain.js'
import type { Level, ReportFinding } from './formats/format.js'

/** So many messages are searched for a rule that was not read as one. */
const SEARCHED = 2000

/** A ratchet's `rules` and `level`. It also watches for signs that they cannot work on this report. */
export class FindingFilter {
  private readonly levels: readonly Level[]
  private readonly globs: readonly string[]
  private readonly counts: (names: readonly string[]) => boolean
  /** The same without the globs that take rules out. */
  private readonly isNamed: (names: readonly string[]) => boolean
  private readonly seen = { all: 0, unlevelled: 0, ruleless: 0, named: false }
  private readonly first: ReportFinding[] = []

  constructor({ rules, level }: BuildDefinition) {
    this.levels = listOf(level)
    this.globs = listOf(rules)
    this.counts = ruleTest(this.globs)
    this.isNamed = ruleTest(this.globs.filter((glob) => !glob.startsWith('!')))
  }

  admits(found: ReportFinding): boolean {
    const { seen, levels } = this
    const names = namesOf(found)
    if (seen.all++ < SEARCHED) this.first.push(found)
    if (found.unlevelled) seen.unlevelled++
    if (found.rule === null) seen.ruleless++
    seen.named ||= this.isNamed(names)
    return (levels.length === 0 || levels.includes(found.level)) && this.counts(names)
  }

  doubts(): string[] {
    const doubts = [
      this.globs.length > 0 && this.doubtAboutRules(),
      this.levels.length > 0 && this.doubtAboutLevels(),
    ]
    return doubts.filter((doubt) => doubt !== false)
  }

  private doubtAboutLevels(): string | false {
    const { all, unlevelled } = this.seen
    const which = unlevelled === all ? 'any finding' : `${unlevelled} of its ${all} findings`
    return (
      unlevelled > 0 &&
      `The report gives no level for ${which}, so "level" takes them for errors. Select by "rules", or choose an output of the tool that has levels.`
    )
  }

  /** A filter that finds nothing is right once the rule's findings are fixed, so only signs of another cause are told. */
  private doubtAboutRules(): string | false {
    const { all, ruleless, named } = this.seen
    if (ruleless > 0 && ruleless === all)
      return 'No finding in the report names a rule, so "rules" cannot tell them apart. Check the tool\'s flags.'
    if (named) return false
    const elsewhere = this.first.find(({ rule, message }) => {
      const words = `${rule ?? ''} ${clip(message, 500)}`.split(/[\s()[\],]+|:\s/)
      return this.isNamed([...words, ...(rule?.split(/[/.:]/) ?? [])].filter(Boolean))
    })
    if (elsewhere)
      return `"rules" matches no rule, but it matches part of a finding whose rule is ${elsewhere.rule === null ? 'not known' : `"${clip(elsewhere.rule, 100)}"`}: "${clip(elsewhere.message, 200)}". Check its spelling.`
    return (
      ruleless > 0 && `"rules" matches no rule, and the report names none for ${plural(ruleless, 'finding')}.`
    )
  }
}

function namesOf({ rule, alias }: ReportFinding): string[] {
  const name = rule ?? ''
  return alias === undefined ? [name] : [name, alias, ...alias.split(','), `${name}/${alias}`]
}

/** A rule id is no path, so `*` also spans the slash of `@typescript-eslint/no-explicit-any`. */
function ruleTest(globs: readonly string[]): (names: readonly string[]) => boolean {
  const flat = (text: string): string => text.replaceAll('/', '\x01')
  const matcher = (some: readonly string[]): picomatch.Matcher => picomatch(some.map(flat), { dot: true })
  const wanted = globs.filter((glob) => !glob.startsWith('!'))
  const unwanted = globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1))
  const [yes, no] = [matcher(wanted), matcher(unwanted)]
  return globs.length === 0
    ? () => true
    : (names) =>
        (wanted.length === 0 || names.some((name) => yes(flat(name)))) &&
        !names.some((name) => no(flat(name)))
}
