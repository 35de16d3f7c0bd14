import { factsOf } from '../compare/comparison.js'
import type { Former } from '../compare/delta.js'
import type { Ownership } from '../compare/groups.js'
import { compareTree } from '../compare/tree.js'
import type { TreeScan } from '../model/measurement.js'
import type { TreeRatchet } from '../model/ratchet.js'
import type { Facts } from '../model/result.js'
import type { Conventions } from './conventions.js'

interface TreeSetting {
  conventions: Conventions
  owners?: Ownership
  former?: readonly Former[]
}

/** Judges a scan. Findings in packages that do not follow a rule's convention cannot fail it. */
export async function judgeTree(
  ratchet: TreeRatchet,
  scan: TreeScan,
  { conventions, owners, former }: TreeSetting,
): Promise<Facts> {
  const comparison = compareTree(ratchet, scan, former)
  const { delta, known } = comparison
  const unenforced = delta && (await conventions.unenforced(ratchet, delta.new))
  if (!delta || !unenforced) return factsOf(ratchet, comparison, owners)

  const remark = `It cannot fail where the code does not follow it: ${unenforced.reason}. Give it "goal: decrease" to enforce it, or set it to false.`
  const remarked = { ...comparison, known: { ...known, remarks: [...(known?.remarks ?? []), remark] } }
  const enforced = delta.new.filter((finding) => !unenforced.findings.has(finding))
  // Unless the enforced findings outnumber the fixed ones, the value is only shown.
  return enforced.length > delta.fixed.length
    ? factsOf(ratchet, { ...remarked, delta: { ...delta, new: enforced } }, owners)
    : factsOf({ ...ratchet, policy: { ...ratchet.policy, goal: 'none' } }, remarked, owners)
}
