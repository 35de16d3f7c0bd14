import { inOrder } from '../model/finding.js'
import type { Measurement } from '../model/measurement.js'
import type { BuildRatchet } from '../model/ratchet.js'
import type { Facts } from '../model/result.js'
import { plural } from '../support/plain.js'
import { factsOf } from './comparison.js'

/** The facts of `metric: changed-lines`, which has a `min` and no base. `head` is the coverage of those lines. */
export function factsOfChangedLines(ratchet: BuildRatchet, head: Measurement, hasBase: boolean): Facts {
  const exemption = hasBase ? whyNotJudged(ratchet, head) : 'This run has no base, so no line is changed.'
  const policy = exemption === undefined ? ratchet.policy : { ...ratchet.policy, min: undefined }
  const known = { remarks: exemption === undefined ? [] : [exemption] }
  const facts = factsOf({ ...ratchet, policy }, { head, base: null, known })
  return { ...facts, ...uncoveredLines(head), name: ratchet.name, ofChange: true }
}

export function uncoveredLines({ amounts, ratio }: Measurement): Pick<Facts, 'onlyShown' | 'changedLines'> {
  return { onlyShown: inOrder(amounts), changedLines: ratio }
}

function whyNotJudged({ definition }: BuildRatchet, { ratio }: Measurement): string | undefined {
  const [lines, least] = [ratio?.whole ?? 0, definition['min-lines'] ?? 1]
  if (lines === 0) return 'The change adds or edits no line that the report measures.'
  if (lines >= least) return undefined
  return `It has ${plural(lines, 'changed line')}, fewer than the ${least} of "min-lines", so it is not judged.`
}
