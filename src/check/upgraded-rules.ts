import { heldBy } from '../config/load.js'
import type { Config } from '../model/ratchet.js'
import type { CommitTree } from '../repo/git/commit-tree.js'
import type { Tree } from '../repo/git/tree.js'
import { escapeLiteral } from '../support/expression.js'
import type { Job } from './job.js'

const INSTALLED =
  /^(?:.*\/)?(?:node_modules\/((?:@[^/]+\/)?[^/]+)|site-packages\/([^/]+)|vendor\/([^/]+\/[^/]+))\//
/** Manifests, catalogs and lock files. */
const PINS =
  /(?:[.-]lock\b|package\.json|shrinkwrap|pnpm-workspace|requirements.*\.txt|pyproject\.toml)[^/]*$/

/** Rules that git does not hold are the head's on both sides, so an upgrade could loosen them unseen. */
export async function upgradedRules(
  { files }: Config,
  base: CommitTree,
  { git, head }: Job,
): Promise<string[]> {
  const warnings: string[] = []
  for (const file of files.slice(1)) {
    if (await heldBy(base, file)) continue
    const name = INSTALLED.exec(file)?.slice(1).find(Boolean)
    const changed = name
      ? ''
      : await git?.ask(['diff-index', '-z', '--name-only', '--ignore-submodules=dirty', base.sha])
    const submodule = changed?.split('\0').find((path) => file.startsWith(`${path}/`))
    const source = name && (await isRepinned(name, base, head)) ? name : submodule
    if (source)
      warnings.push(
        `This change upgrades ${source}, which holds ${file}. The base's version is not at hand, so nothing checked that the new rules are no looser. Review them.`,
      )
  }
  return warnings
}

/** Whether the words after the package's name differ, or the version that a lock file puts under it. */
async function isRepinned(name: string, base: CommitTree, head: Tree): Promise<boolean> {
  const spelt = escapeLiteral(name).replace(/[-_]/g, '[-_]')
  const pin = new RegExp(
    String.raw`(?<![\w-])${spelt}(?![\w-])[^,}\r\n]*(?:,?\s*"?version\b[^,}\r\n]*)?`,
    'gi',
  )
  const paths = (await head.changesSince(base.sha, (path) => PINS.test(path))).map(({ path }) => path)
  const pinsOf = async (tree: Tree): Promise<string> =>
    [...new Set([...(await tree.readFiles(paths)).values()].join('\n').match(pin))].sort().join()
  return (await pinsOf(base)) !== (await pinsOf(head))
}
