export interface Quantity {
  value: number
  /** As it was printed: `%`, `kB`, `ms`, or empty. */
  unit: string
}

// prettier-ignore
const UNIT_FAMILIES: readonly Readonly<Record<string, number>>[] = [
  {
    b: 1, byte: 1, bytes: 1, kb: 1e3, mb: 1e6, gb: 1e9, tb: 1e12,
    kib: 2 ** 10, mib: 2 ** 20, gib: 2 ** 30, tib: 2 ** 40,
  },
  {
    ns: 1, us: 1e3, µs: 1e3, μs: 1e3, ms: 1e6, s: 1e9, sec: 1e9, secs: 1e9, second: 1e9, seconds: 1e9,
    min: 6e10, mins: 6e10, minute: 6e10, minutes: 6e10, h: 3.6e12, hour: 3.6e12, hours: 3.6e12,
  },
]

/** A unit is at most 20 characters, so that it always fits a status beside its value. */
const QUANTITY = /^([-+−]?)(\d[\d.,'’_ \u00a0\u202f]*?|[.,]\d+)(e[-+]?\d+)?\s*(%|[\p{L}°][\p{L}/]{0,19})?$/iu

/** Reads a number as tools print it. `decimal` settles `1,234` and `1.234`; null means it is no number. */
export function parseQuantity(text: string, decimal?: '.' | ','): Quantity | null {
  const trimmed = text.trim()
  const match = trimmed.length > 400 ? null : QUANTITY.exec(trimmed)
  if (!match) return null
  const [, sign = '', digits = '', exponent = '', unit = ''] = match
  const plain = plainDigits(digits, decimal ?? guessDecimalMark(digits))
  if (plain === null || /[\ud800-\udfff]/.test(unit)) return null
  const value = Number(`${sign === '' || sign === '+' ? '' : '-'}${plain}${exponent}`)
  // Adding 0 turns -0 into 0.
  return Number.isFinite(value) ? { value: value + 0, unit } : null
}

function guessDecimalMark(digits: string): '.' | ',' {
  const commas = digits.split(',').length - 1
  const dots = digits.split('.').length - 1
  if (commas > 0 && dots > 0) return digits.lastIndexOf(',') > digits.lastIndexOf('.') ? ',' : '.'
  if (dots > 1) return ','
  return commas === 1 && !/^[1-9]\d{0,2},\d{3}$/.test(digits) ? ',' : '.'
}

function plainDigits(digits: string, mark: '.' | ','): string | null {
  const [whole = '', fraction = '', ...more] = digits.split(mark)
  // Groups of two are how Indian English writes lakhs.
  const grouped = /^\d*$|^[1-9]\d{0,2}(?:\D\d{2,3})*\D\d{3}$/.test(whole)
  if (more.length > 0 || !grouped || !/^\d*$/.test(fraction)) return null
  return `${whole.replace(/\D/g, '')}.${fraction}0`
}

/** The quantity's number in another unit, or null when the two measure different things. */
export function convert({ value, unit: from }: Quantity, to: string): number | null {
  if (from === to) return value
  for (const family of UNIT_FAMILIES) {
    const [source, target] = [family[from.toLowerCase()], family[to.toLowerCase()]]
    if (typeof source !== 'number' || typeof target !== 'number') continue
    return source === target ? value : Number(((value * source) / target).toPrecision(15))
  }
  return null
}

/** Bytes for any size and milliseconds for any duration, so that numbers in different units can be added up. */
export function inBaseUnit(quantity: Quantity): number {
  return convert(quantity, 'B') ?? convert(quantity, 'ms') ?? quantity.value
}

/** `a - b` without binary noise: 80.1 - 80 is 0.1. Unequal numbers never give 0. */
export function difference(a: number, b: number): number {
  const raw = a - b
  if (Number.isInteger(raw)) return raw + 0
  const places = 14 - Math.floor(Math.log10(Math.max(Math.abs(a), Math.abs(b))))
  return (places >= 0 && places <= 100 && Number(raw.toFixed(places))) || raw
}

const BYTES = [
  ['GB', 1e9],
  ['MB', 1e6],
  ['kB', 1e3],
] as const

/** Prints with two decimals, or as many more as it takes to tell the value from those it is shown with. Bytes are scaled. */
export function formatQuantity(
  value: number,
  unit: string,
  apartFrom: readonly (number | null)[] = [],
): string {
  const [shownUnit, scale] = (unit === 'B' && BYTES.find(([, least]) => Math.abs(value) >= least)) || [
    unit,
    1,
  ]
  const scaled = value / scale
  const others = [0, ...apartFrom].filter((other): other is number => other !== null && other !== value)
  let places = scale > 1 && Math.abs(scaled) >= 10 ? 1 : 2
  while (places < 17 && others.some((other) => Math.abs(other / scale - scaled) < 0.99 * 10 ** -places))
    places++
  const number = String(places === 17 ? scaled : Number(scaled.toFixed(places)))
  return unit === '' || unit === '%' ? number + unit : `${number} ${shownUnit}`
}

/** A difference between two values. That of percentages is in points. */
export function formatChange(change: number, unit: string): string {
  return unit === '%'
    ? formatQuantity(change, Math.abs(change) === 1 ? 'point' : 'points')
    : formatQuantity(change, unit)
}

/** `+1.2 kB`, `-3`, `0` */
export function signed(change: number, unit: string): string {
  return change === 0 ? '0' : `${change > 0 ? '+' : ''}${formatChange(change, unit)}`
}
