import { judgeTree } from '../../src/compare/tree.js'
import { singleConfig } from '../../src/config/load.js'
import { measureTrees } from '../../src/measure/tree/index.js'
import { outcomeOf } from '../../src/model/outcome.js'
import { Tree } from '../../src/repo/git/tree.js'
import { digest } from '../../src/support/digest.js'

/** Files in memory, so that a table of changes costs no process. */
export class Files extends Tree {
  constructor(
    readonly files,
    readonly base?,
  ) {
    super('/nowhere')
  }

  entry(path) {
    return this.files[path] == null ? undefined : { path, oid: digest(this.files[path], 40) }
  }

  async enumerate() {
    return Object.keys(this.files).flatMap((path) => this.entry(path) ?? [])
  }

  async changesSince(_, wanted) {
    return [...new Set([...Object.keys(this.base.files), ...Object.keys(this.files)])]
      .map((path) => ({ path, base: this.base.entry(path), head: this.entry(path) }))
      .filter(({ path, base, head }) => wanted(path) && base?.oid !== head?.oid)
  }

  async *read(entries) {
    for (const entry of entries) {
      const bytes = Buffer.from(this.files[entry.path])
      yield [entry, { bytes, size: bytes.length }]
    }
  }
}

/** One tree ratchet's verdict on a change. In `edits`, null deletes a file. */
export async function judge(keys, before, edits) {
  const [ratchet] = (await singleConfig('it', keys, 'test')).ratchets
  const base = new Files(before)
  const head = new Files({ ...before, ...edits }, base)
  const context = { root: head.root, env: {}, unscanned: [], inline: true }
  const [measured] = await measureTrees([{ ratchet, total: true }], { base, head, context, known: null })
  if (measured instanceof Error) throw measured
  const facts = judgeTree(ratchet, measured, true, {})
  const at = facts.new.map(({ path, line }) => `${path}:${line}`)
  return { ...facts, at, outcome: outcomeOf(facts), said: facts.warnings.join('\n') }
}
