import { isDeepStrictEqual } from 'node:util'
import { isScalar, type Scalar } from 'yaml'
import { ConfigText } from '../../config/edit.js'
import { configFrom } from '../../config/load.js'
import type { Config, Ratchet } from '../../model/ratchet.js'
import type { Tree } from '../../repo/git/tree.js'
import { attempt, Problem } from '../../support/problem.js'
import { saveFile } from '../../support/save-file.js'
import { respelled } from './ceiling.js'

export interface Lowered {
  path: string
  from: string
  to: string
  /** The number that `to` spells. */
  value: number
}

/** One written `max`. Through a YAML anchor it can serve several ratchets. */
interface Written {
  path: string
  ratchets: Ratchet[]
}

/**
 * Lowers each `max` to its ratchet's floor in the file that holds it. One that is shared goes only as far
 * as all its ratchets allow, and stays when one of them has no floor.
 */
export async function lowerLimits(
  tree: Tree,
  config: Config,
  floors: ReadonlyMap<Ratchet, number>,
): Promise<Map<Ratchet, Lowered>> {
  const texts = new Map<string, ConfigText>()
  for (const path of config.files) texts.set(path, new ConfigText((await tree.readFile(path)) ?? Buffer.of()))

  const lowered = new Map<Ratchet, Lowered>()
  const edits = new Map<string, Map<Scalar, string | number>>()
  for (const [node, { path, ratchets }] of writtenLimits(config, texts)) {
    const value = Math.max(...ratchets.map((ratchet) => floors.get(ratchet) ?? Infinity))
    const [first] = ratchets
    if (!first?.policy.max || value >= first.policy.max.value) continue
    const spelling = respelled(
      node.value,
      value,
      first.kind === 'build' ? first.definition.decimal : undefined,
    )
    edits.set(path, (edits.get(path) ?? new Map<Scalar, string | number>()).set(node, spelling))
    const edit = { path, from: node.source ?? '', to: String(spelling), value }
    for (const ratchet of ratchets) lowered.set(ratchet, edit)
  }
  if (edits.size === 0) return lowered

  for (const [path, values] of edits) texts.get(path)?.replace(values)
  await verify(tree, config, texts, lowered)
  for (const [path, text] of texts) if (edits.has(path)) saveFile(tree.root, path, text.bytes)
  return lowered
}

function writtenLimits({ ratchets }: Config, texts: ReadonlyMap<string, ConfigText>): Map<Scalar, Written> {
  const limits = new Map<Scalar, Written>()
  for (const ratchet of ratchets.filter(({ policy }) => policy.max)) {
    // A file comes before those that it extends, and overrides them.
    for (const [path, text] of texts) {
      const node = text.find(['ratchets', ratchet.name, 'max'])
      if (!isScalar(node)) continue
      limits.set(node, { path, ratchets: [...(limits.get(node)?.ratchets ?? []), ratchet] })
      break
    }
  }
  return limits
}

/** Nothing but the lowered limits may differ, which an anchor that also serves another key would break. */
async function verify(
  tree: Tree,
  config: Config,
  texts: ReadonlyMap<string, ConfigText>,
  lowered: ReadonlyMap<Ratchet, Lowered>,
): Promise<void> {
  const path = config.path ?? ''
  const read = (file: string): Promise<Buffer | null> => Promise.resolve(texts.get(file)?.bytes ?? null)
  const after = await attempt(async () =>
    configFrom({ path, bytes: (await read(path)) ?? Buffer.of() }, read, tree),
  )
  const expected = config.ratchets.map((ratchet) => {
    const { policy } = ratchet
    const value = lowered.get(ratchet)?.value
    return value === undefined
      ? ratchet
      : { ...ratchet, policy: { ...policy, max: { ...policy.max, value } } }
  })
  if (after instanceof Problem || !isDeepStrictEqual(after.ratchets, expected)) {
    throw new Problem(
      `${path}: lowering "max" would change more than that, so nothing was written; give each "max" a plain value of its own`,
    )
  }
}
