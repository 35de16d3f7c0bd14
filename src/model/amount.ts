export interface Weight {
  /** What it adds to the value: 1 unless it has a size. */
  weight?: number
  /** For coverage, how many lines, branches or functions the weight is out of. */
  whole?: number
}

/**
 * A weight with a path. A measurement's value is the sum of its amounts, or for coverage the ratio of two sums.
 * An amount at a line is a finding. One that stands for a whole built or covered file is a part.
 */
export interface Amount extends Weight {
  path: string | null
  /** Lines and columns count from 1. A part has neither, and a report may leave them out. */
  line: number | null
  column: number | null
  /** The source line without its indentation, or a report's message. Empty for a part. */
  text: string
}

export function partOf(path: string | null, { weight, whole }: Weight): Amount {
  return { path, line: null, column: null, text: '', weight, whole }
}

export type Sum = Weight & { weight: number }
export type Ratio = Required<Weight>

export function sumOf(amounts: Iterable<Weight>): Sum {
  const sum: Sum = { weight: 0 }
  for (const { weight = 1, whole } of amounts) {
    sum.weight += weight
    if (whole !== undefined) sum.whole = (sum.whole ?? 0) + whole
  }
  // Sizes with decimals would otherwise add up differently in another order.
  return Number.isInteger(sum.weight) ? sum : { ...sum, weight: Number(sum.weight.toPrecision(12)) }
}

/** A ratio is in per cent. */
export function valueOf({ weight, whole }: Sum): number {
  return whole === undefined ? weight : (weight / whole) * 100
}

export function ratioOf({ weight, whole }: Sum): Ratio | undefined {
  return whole === undefined ? undefined : { weight, whole }
}

/** What there should be less of: the weight, or for coverage what it leaves uncovered. */
export function burdenOf({ weight = 1, whole }: Weight): number {
  return whole === undefined ? weight : whole - weight
}
