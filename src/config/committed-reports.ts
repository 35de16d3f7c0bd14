import { type BuildRatchet, type Config, measuresBase, needsFindings } from '../model/ratchet.js'
import type { Tree } from '../repo/git/tree.js'
import { listOf } from '../support/collections.js'
import { reportTest } from '../support/globs.js'
import type { Flaws } from './flaws.js'
import type { Draft } from './resolve.js'

/**
 * A report that git tracks can be read from the base's commit, so measuring the base takes no `base-setup`. That is
 * the default with `fields`, and where nothing else could hold the base's findings.
 */
export async function settleBase(
  ratchet: BuildRatchet,
  { keys, places }: Draft,
  { store }: Config,
  { tree, flaws }: { tree?: Pick<Tree, 'tracked'>; flaws: Flaws },
): Promise<void> {
  if ('run' in keys || 'base-setup' in keys) return
  const isDefault =
    !('on-missing-base' in keys) && ('fields' in keys || (needsFindings(ratchet) && !store.includes('notes')))
  if (!isDefault && !measuresBase(ratchet)) return
  const { file, folder } = ratchet.definition
  const paths = file === undefined ? undefined : await tree?.tracked()
  if (paths?.some(reportTest(listOf(file), folder))) ratchet.policy.onMissingBase = 'measure'
  else if (!isDefault)
    flaws.add(
      places['on-missing-base'] ?? ratchet.place,
      `at the base, no earlier step writes what "${file === undefined ? 'size' : 'file'}" reads; add "base-setup" with the command that does${file === undefined ? '' : ', unless git is to track the file'}`,
    )
}
