import { posix } from 'node:path'
import { grouping, readOwners } from '../../../compare/groups.js'
import type { Grouping } from '../../../compare/groups.js'
import type { Tree } from '../../../git/tree.js'
import { Problem } from '../../../problem.js'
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

export function groupsOf({ name, kind, findings }: ListedRatchet, groupOf: Grouping): Group[] {
  const counts = new Map<string, number>()
  for (const { path, rule } of findings) {
    // A tree ratchet is its own one rule.
    const group = groupOf({ path, rule: kind === 'tree' ? name : rule })
    counts.set(group, (counts.get(group) ?? 0) + 1)
  }
  return [...counts]
    .map(([group, count]) => ({ name: group, count }))
    .sort((a, b) => b.count - a.count || (a.name < b.name ? -1 : 1))
}
