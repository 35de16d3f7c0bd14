import { posix } from 'node:path'
import { grouping, type Grouping } from '../../compare/groups.js'
import { readOwners } from '../../config/owners.js'
import { burdenOf, sumOf, valueOf } from '../../model/amount.js'
import type { Finding } from '../../model/finding.js'
import type { Tree } from '../../repo/git/tree.js'
import { groupBy } from '../../support/collections.js'
import { Problem } from '../../support/problem.js'
import type { Group, ListedRatchet } from './listing.js'

export const GROUP_KINDS = ['file', 'folder', 'owner', 'rule'] as const

export async function groupingBy(kind: (typeof GROUP_KINDS)[number], tree: Tree): Promise<Grouping> {
  if (kind === 'folder') return ({ path }) => (path === null ? '(no file)' : posix.dirname(path))
  const owners = kind === 'owner' ? await readOwners(tree) : null
  if (kind === 'owner' && !owners) {
    throw new Problem('There is no CODEOWNERS file, so no owners; add .github/CODEOWNERS, or group by folder')
  }
  return grouping([kind], owners)
}

export function groupsOf({ name, kind, findings, parts }: ListedRatchet, groupOf: Grouping): Group[] {
  // A tree ratchet is its own one rule.
  const groups = groupBy(parts ?? findings, ({ path, rule }: Finding) =>
    groupOf({ path, rule: kind === 'tree' ? name : rule }),
  )
  return [...groups]
    .map(([group, amounts]) => ({
      name: group,
      count: burdenOf(sumOf(amounts)),
      value: parts && valueOf(sumOf(amounts)),
    }))
    .sort((a, b) => b.count - a.count || (a.name < b.name ? -1 : 1))
}
