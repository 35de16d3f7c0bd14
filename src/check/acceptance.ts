import { fails } from '../model/outcome.js'
import { findRatchet } from '../model/ratchet.js'
import type { Facts } from '../model/result.js'
import { inTurn } from '../support/collections.js'
import type { Job } from './job.js'

/** A run with no base, such as a scheduled one, accepts a broken limit that was let through when the commit landed. */
export function withAcceptance(
  all: readonly Facts[],
  { base, config, passedWith, passedBefore }: Job,
): Promise<Facts[]> {
  const acceptance = async ({ name, value }: Facts): Promise<string | undefined> => {
    if ((await passedWith?.(name)) === value) return 'It already was so when this commit was first checked.'
    // A preset's rule depends on the commit alone, so only an upgrade can have changed its value.
    if (findRatchet(config, name)?.preset && (await passedBefore?.()))
      return 'This commit passed when it was first checked. An upgrade can make a preset count more.'
    return undefined
  }
  return inTurn(all, async (facts) => {
    const remark = base === null && fails(facts) ? await acceptance(facts) : undefined
    return remark === undefined ? facts : { ...facts, accepted: true, remarks: [...facts.remarks, remark] }
  })
}
