import type { FileAmounts } from '../model/change.js'
import type { Finding } from '../model/finding.js'
import type { Ratchet } from '../model/ratchet.js'
import { plural } from '../support/plain.js'

// What a reviewer is told of findings that enter or leave the count though their code stays.

const NAMED = 10

/** `paired` are the files among `all` whose findings were compared. */
export function aboutExemptions(
  all: readonly FileAmounts[],
  paired: readonly FileAmounts[],
  isLoss: boolean,
): Record<'hidden' | 'mended' | 'returned', string[]> {
  const exempted = (mends: boolean): string[] => {
    const lines = all.flatMap((file) =>
      Boolean(file.exempt?.head?.mends) === mends ? (exemptionRemark(file, isLoss) ?? []) : [],
    )
    return lines.length > 0 ? [listed(lines, '\n')] : []
  }
  const returned = paired
    .filter(({ exempt, base }) => exempt?.base && base.length > 0)
    .slice(0, NAMED)
    .map(
      ({ sides, base }) =>
        `${sides.headPath ?? ''} is counted from now on. Both sides include its ${plural(base.length, 'old finding')}.`,
    )
  return { hidden: exempted(false), mended: exempted(true), returned }
}

export function aboutAllowances(
  { name }: Ratchet,
  wrappedAway: readonly Finding[],
  lostAllowance: readonly Finding[],
): Record<'warnings' | 'remarks', string[]> {
  const about = (findings: readonly Finding[], text: string): string[] =>
    findings.length > 0 ? [`${places(findings)}: ${text}`] : []
  return {
    warnings: about(
      wrappedAway,
      `wrapped away from its allowance, so it counts from now on, though not against this change. Give it a "ratchet-allow: ${name}" of its own.`,
    ),
    remarks: about(lostAllowance, 'an allowance reached it at the base, and none does now.'),
  }
}

function places(findings: readonly Finding[]): string {
  const each = findings.map(({ path, line }) => [path, line].filter(Boolean).join(':'))
  return listed(each, ', ')
}

function listed(items: readonly string[], between: string): string {
  return [
    ...items.slice(0, NAMED),
    ...(items.length > NAMED ? [`and ${items.length - NAMED} more`] : []),
  ].join(between)
}

function exemptionRemark({ sides, base, head, exempt }: FileAmounts, isLoss: boolean): string | undefined {
  if (!exempt?.head || exempt.base) return undefined
  const { cause, mends } = exempt.head
  const count = (findings: readonly Finding[]): number => findings.filter(({ allowed }) => !allowed).length
  const [before, now] = [count(base), count(head)]
  if (before > 0) {
    const isPart = base[0]?.line === null && base[0].text === '' && base[0].rule === undefined
    const left = `${sides.basePath ?? ''} left the count${isPart ? '' : ` with ${plural(Math.max(before, now), 'finding')}`}, because ${cause}.`
    return mends || isLoss ? left : `${left} That is no fix.`
  }
  return now > 0 && !mends
    ? `${sides.headPath ?? ''} has ${plural(now, 'finding')} and is not counted, because ${cause}.`
    : undefined
}
