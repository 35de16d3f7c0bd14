import { isNode, LineCounter } from 'yaml'
import { expand, type Read } from '../../config/expand.js'
import { Flaws, placeText } from '../../config/flaws.js'
import type { ConfigFile } from '../../config/load.js'
import { parseConfig, yamlDocument } from '../../config/parse.js'
import { readPreset } from '../../config/presets.js'
import { resolveRatchet } from '../../config/resolve.js'
import { type Config, findRatchet, type TreeRatchet } from '../../model/ratchet.js'
import type { Tree } from '../../repo/git/tree.js'
import { listOf } from '../../support/collections.js'

const KINDS = ['match', 'no-match'] as const

export interface Example {
  kind: (typeof KINDS)[number]
  /** `ratchet.yml:7` */
  at: string
  path?: string
  code: string
}

export interface Illustrated {
  ratchet: TreeRatchet
  examples: Example[]
}

/**
 * The examples of the configuration's ratchets, each with its ratchet as the file that gives the examples has it.
 * Whoever scopes or narrows a ratchet afterwards did not write them, and does not break them.
 */
export async function examplesOf(config: Config, tree: Tree): Promise<Illustrated[]> {
  const read: Read = async (path) => (await tree.readFile(path)) ?? tree.readFromDisk(path)
  const presets = new Set(config.ratchets.flatMap(({ preset }) => preset ?? []))
  const found: Illustrated[] = []
  for (const path of new Set(config.files)) {
    const bytes = await read(path)
    if (bytes) found.push(...(await writtenIn({ path, bytes }, read, null)))
  }
  for (const preset of presets) {
    const bytes = readPreset(preset)
    if (bytes) found.push(...(await writtenIn({ path: `presets/${preset}.yml`, bytes }, read, preset)))
  }
  return found.filter(({ ratchet }) => findRatchet(config, ratchet.name))
}

async function writtenIn(
  { path, bytes }: ConfigFile,
  read: Read,
  preset: string | null,
): Promise<Illustrated[]> {
  // Loading has reported every error that counts: one that a later file mends does not.
  const parsed = parseConfig(path, bytes, new Flaws(), preset !== null)
  const drafts = await expand(parsed, [path], { read, flaws: new Flaws(), files: [] }, preset)
  const lineCounter = new LineCounter()
  const document = yamlDocument(bytes, lineCounter)

  return parsed.ratchets.flatMap(({ name, keys, places, at }) => {
    const draft = keys.examples && drafts.find((each) => each.name === name)
    const ratchet = draft && resolveRatchet(draft)
    if (ratchet?.kind !== 'tree') return []
    const placeOf = (...steps: (string | number)[]): string | undefined => {
      const node = document.getIn(['ratchets', name, 'examples', ...steps], true)
      return isNode(node) && node.range ? `${path}:${lineCounter.linePos(node.range[0]).line}` : undefined
    }
    const examples = KINDS.flatMap((kind) =>
      listOf(keys.examples?.[kind]).map((example, index) => ({
        kind,
        at: placeOf(kind, index) ?? placeOf(kind) ?? placeText(places.examples ?? at),
        ...(typeof example === 'string' ? { code: example } : example),
      })),
    )
    return { ratchet, examples }
  })
}
