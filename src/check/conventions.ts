import { posix } from 'node:path'
import { selectionOf } from '../measure/tree/selection.js'
import { isTree, type Ratchet, type TreeRatchet } from '../model/ratchet.js'
import type { Facts } from '../model/result.js'
import { type Entry, readEntry } from '../repo/git/disk.js'
import type { Tree } from '../repo/git/tree.js'
import { inTurn } from '../support/collections.js'
import { digest } from '../support/digest.js'
import { remembered } from '../support/remembered.js'
import { decode } from '../support/source/decode.js'

// Some preset rules hold a team to a convention, and no single file tells whether the team has it.

interface Convention {
  rule: string
  /** Finishes the sentence "2 of 80 sampled files with colours …". */
  sign: string
  follows: (text: string) => boolean
  /** Of the files with colours. */
  leastShare: number
}

const PROPERTY = String.raw`(?<![\w/.-])(?:bg|text|border|ring|fill|stroke)-`
const PALETTE = new RegExp(String.raw`${PROPERTY}(?:white|black|[a-z]+-[1-9]\d?0)(?![\w-])`, 'g')
/** Tokens are named by each team, but nearly always with one of these words. */
const TOKEN = new RegExp(
  String.raw`${PROPERTY}(?:[a-z]+-)*(?:background|foreground|primary|secondary|muted|accent|card|surface|default|subtle|emphasis|content|destructive|danger|brand|border)\b(?!-\d)`,
  'g',
)
const count = (text: string, expression: RegExp): number => text.match(expression)?.length ?? 0

/** A finding of the second is one of the first too, so at most one is enforced. */
const CONVENTIONS: readonly Convention[] = [
  {
    rule: 'tailwind/theme-token',
    sign: 'use mostly theme tokens',
    follows: (text) => count(text, TOKEN) > count(text, PALETTE),
    leastShare: 0.5,
  },
  {
    rule: 'tailwind/dark-mode',
    sign: 'have a "dark:" class',
    follows: (text) => /\bdark:(?:[\w-]+:)*(?:bg|text|border)-/.test(text),
    leastShare: 0.25,
  },
]

const SAMPLE = 200
/** A package with fewer coloured files goes by the whole repository. */
const FEWEST = 3
/** Modules that are no components seldom hold a class, and would crowd out those that do. */
const MODULE = /\.[jt]s$/

/** A rule that the user names is always enforced. */
function conventionOf({ name, preset, place }: Ratchet): Convention | undefined {
  if (preset === null || place.file !== 'presets/tailwind.yml') return undefined
  return CONVENTIONS.find(({ rule }) => rule === name)
}

function isFollowed({ follows, leastShare }: Convention, texts: readonly string[]): boolean {
  return texts.filter(follows).length >= texts.length * leastShare
}

/** Which conventions each package has. The base tells, so that a change cannot tip the balance that judges it. */
export class Conventions {
  private readonly packages = remembered(async (tree: Tree): Promise<string[]> => {
    const manifests = (await tree.list()).filter(({ path }) => posix.basename(path) === 'package.json')
    const folders = manifests.map(({ path }) => path.slice(0, -'package.json'.length))
    return folders.sort((a, b) => b.length - a.length)
  })

  /** By a package's folder, with its slash. The rules of one preset select the same files. */
  private readonly samples = new Map<string, Promise<string[]>>()

  constructor(
    private readonly ratchets: readonly Ratchet[],
    private readonly head: Tree,
    private readonly base: Tree = head,
  ) {}

  /** The facts, with no blame for findings in packages that do not have the rule's convention. */
  async applied(ratchet: TreeRatchet, facts: Facts): Promise<Facts> {
    if (facts.new.length === 0 || !conventionOf(ratchet)) return facts
    const folders = await this.packages(this.head)
    const objection = remembered((folder: string) => this.objection(ratchet, folder))
    const reasons = await inTurn(facts.new, ({ path }) =>
      objection(folders.find((folder) => path?.startsWith(folder)) ?? ''),
    )
    const reason = reasons.find(Boolean)
    if (reason === undefined) return facts
    const held = facts.new.filter((_, at) => reasons[at] === undefined)
    const remark = `It cannot fail where the code does not follow it: ${reason}. Give it "goal: decrease" to enforce it, or set it to false.`
    const noted = { ...facts, remarks: [...facts.remarks, remark] }
    return held.length > facts.fixed.length
      ? { ...noted, new: held }
      : { ...noted, goal: 'none', breaches: [] }
  }

  /** The rules that fit no package, each with the reason. */
  async unfitting(): Promise<Map<string, string>> {
    const unfitting = new Map<string, string>()
    for (const ratchet of this.ratchets.filter(isTree).filter(conventionOf)) {
      const folders = ['', ...(await this.packages(this.head))]
      const reasons = await inTurn(folders, (folder) => this.objection(ratchet, folder))
      if (reasons.every(Boolean)) unfitting.set(ratchet.name, reasons[0] ?? '')
    }
    return unfitting
  }

  /** Why a rule is not enforced in a package. Undefined when it is. */
  private async objection(ratchet: TreeRatchet, folder: string): Promise<string | undefined> {
    const own = conventionOf(ratchet)
    const texts = await this.sampleOf(ratchet, folder)
    if (!own || texts.length === 0) return undefined
    if (!isFollowed(own, texts))
      return `${texts.filter(own.follows).length} of ${texts.length} sampled files with colours ${own.sign}`
    const inUse = this.ratchets.map(conventionOf)
    const first = CONVENTIONS.find((other) => inUse.includes(other) && isFollowed(other, texts)) ?? own
    return first === own ? undefined : `${first.rule} fails for the same lines`
  }

  private sampleOf(ratchet: TreeRatchet, folder: string): Promise<string[]> {
    const take = async (): Promise<string[]> => {
      const { base, head } = this
      const isNew = folder !== '' && !(await this.packages(base)).includes(folder)
      const texts = await colouredSample(ratchet, isNew ? head : base, folder)
      if (folder !== '') return texts.length >= FEWEST ? texts : this.sampleOf(ratchet, '')
      return texts.length > 0 ? texts : colouredSample(ratchet, head, '')
    }
    const sample = this.samples.get(folder) ?? take()
    this.samples.set(folder, sample)
    return sample
  }
}

/** Files are drawn by a hash of their path, so that one commit's sample is nearly the next one's. */
async function colouredSample({ definition }: TreeRatchet, tree: Tree, folder: string): Promise<string[]> {
  const selects = selectionOf(definition)
  const own = (await tree.list()).filter(({ path }) => path.startsWith(folder) && selects(path))
  const components = own.filter(({ path }) => !MODULE.test(path))
  const drawn = (components.length >= SAMPLE ? components : own)
    .map((entry): [string, Entry] => [digest(entry.path), entry])
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .slice(0, SAMPLE)
  // The disk is quicker than git, where it has the same content.
  const found = drawn.map(([, entry]) => ({ entry, content: entry.oid ? readEntry(tree.root, entry) : null }))
  const texts = found.flatMap(({ content }) => (content ? decode(content.bytes) : []))
  const others = found.flatMap(({ entry, content }) => (content ? [] : entry))
  for await (const [, { bytes }] of tree.read(others)) texts.push(decode(bytes))
  return texts.filter((text) => count(text, PALETTE) + count(text, TOKEN) > 0)
}
