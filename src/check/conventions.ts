import { posix } from 'node:path'
import { selectionOf } from '../measure/tree/selection.js'
import type { Finding } from '../model/finding.js'
import type { Convention } from '../model/preset-keys.js'
import { isTree, type Ratchet, type TreeRatchet } from '../model/ratchet.js'
import { type Entry, readEntry } from '../repo/git/disk.js'
import type { Tree } from '../repo/git/tree.js'
import { inTurn, listOf } from '../support/collections.js'
import { digest } from '../support/digest.js'
import { compileExpression } from '../support/expression.js'
import { globTest } from '../support/globs.js'
import { keptIn, remembered } from '../support/remembered.js'
import { decode } from '../support/source/decode.js'

// Some preset rules hold a team to a convention, and no single file tells whether the team has it.

const SAMPLE = 200
/** A package with fewer sampled files goes by the whole repository. */
const FEWEST = 3

function followers({ pattern, outnumbers }: Convention, texts: readonly string[]): number {
  const [sign, against] = [pattern, outnumbers].map((source) => source && compileExpression(source))
  const count = (text: string, expression: typeof sign): number =>
    expression ? (text.match(expression)?.length ?? 0) : 0
  return texts.filter((text) => count(text, sign) > count(text, against)).length
}

function isFollowed(convention: Convention, texts: readonly string[]): boolean {
  return followers(convention, texts) >= texts.length * convention.share
}

/** Which conventions each package follows. The base's files are sampled, so that a change cannot sway the answer. */
export class Conventions {
  private readonly packages = remembered(async (tree: Tree): Promise<string[]> => {
    const manifests = (await tree.list()).filter(({ path }) => posix.basename(path) === 'package.json')
    const folders = manifests.map(({ path }) => path.slice(0, -'package.json'.length))
    return folders.sort((a, b) => b.length - a.length)
  })

  /** Rules that sample the same files of a package share the sample. */
  private readonly samples = new Map<string, Promise<string[]>>()

  constructor(
    private readonly ratchets: readonly Ratchet[],
    private readonly head: Tree,
    private readonly base: Tree = head,
  ) {}

  /** The findings that lie in packages which do not follow the rule's convention, and the reason for the first. */
  async unenforced(
    ratchet: TreeRatchet,
    findings: readonly Finding[],
  ): Promise<{ findings: Set<Finding>; reason: string } | undefined> {
    if (findings.length === 0 || !ratchet.convention) return undefined
    const folders = await this.packages(this.head)
    const objection = remembered((folder: string) => this.objection(ratchet, folder))
    const reasons = await inTurn(findings, ({ path }) =>
      objection(folders.find((folder) => path?.startsWith(folder)) ?? ''),
    )
    const reason = reasons.find(Boolean)
    return reason === undefined
      ? undefined
      : { reason, findings: new Set(findings.filter((_, at) => reasons[at])) }
  }

  /** The rules that fit no package, each with the reason. */
  async unfitting(): Promise<Map<string, string>> {
    const unfitting = new Map<string, string>()
    for (const ratchet of this.ratchets.filter(isTree).filter(({ convention }) => convention)) {
      const folders = ['', ...(await this.packages(this.head))]
      const reasons = await inTurn(folders, (folder) => this.objection(ratchet, folder))
      if (reasons.every(Boolean)) unfitting.set(ratchet.name, reasons[0] ?? '')
    }
    return unfitting
  }

  /** Why a rule is not enforced in a package. Undefined when it is. */
  private async objection(ratchet: TreeRatchet, folder: string): Promise<string | undefined> {
    const { convention } = ratchet
    const texts = convention ? await this.sampleOf(ratchet, convention, folder) : []
    if (!convention || texts.length === 0) return undefined
    if (!isFollowed(convention, texts))
      return `${followers(convention, texts)} of ${texts.length} sampled ${convention.sampled} ${convention.sign}`
    const isFirst = ({ name, convention: other }: TreeRatchet): boolean =>
      name === convention['second-to'] && other !== undefined && isFollowed(other, texts)
    const first = this.ratchets.filter(isTree).find(isFirst)
    return first && `${first.name} fails for the same lines`
  }

  private sampleOf(ratchet: TreeRatchet, convention: Convention, folder: string): Promise<string[]> {
    const take = async (): Promise<string[]> => {
      const { base, head } = this
      const isNew = folder !== '' && !(await this.packages(base)).includes(folder)
      const texts = await sampleIn(ratchet, convention, isNew ? head : base, folder)
      if (folder !== '') return texts.length >= FEWEST ? texts : this.sampleOf(ratchet, convention, '')
      return texts.length > 0 ? texts : sampleIn(ratchet, convention, head, '')
    }
    return keptIn(this.samples, JSON.stringify([folder, convention['shows-in']]), take)
  }
}

/** Files are drawn by a hash of their path, so that one commit's sample is nearly the next one's. */
async function sampleIn(
  { definition }: TreeRatchet,
  convention: Convention,
  tree: Tree,
  folder: string,
): Promise<string[]> {
  const selects = selectionOf(definition)
  const own = (await tree.list()).filter(({ path }) => path.startsWith(folder) && selects(path))
  const seldom = globTest(listOf(convention['seldom-in']))
  const likely = convention['seldom-in'] ? own.filter(({ path }) => !seldom(path)) : own
  const drawn = (likely.length >= SAMPLE ? likely : own)
    .map((entry): [string, Entry] => [digest(entry.path), entry])
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .slice(0, SAMPLE)
  // The disk is quicker than git, where it has the same content.
  const found = drawn.map(([, entry]) => ({ entry, content: entry.oid ? readEntry(tree.root, entry) : null }))
  const texts = found.flatMap(({ content }) => (content ? decode(content.bytes) : []))
  const others = found.flatMap(({ entry, content }) => (content ? [] : entry))
  for await (const [, { bytes }] of tree.read(others)) texts.push(decode(bytes))
  const shows = compileExpression(convention['shows-in'])
  return texts.filter((text) => text.search(shows) !== -1)
}
