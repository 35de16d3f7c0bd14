import type { Measurement } from '../../model/measurement.js'
import type { Ratchet } from '../../model/ratchet.js'
import { Problem } from '../../support/problem.js'
import { convert, parseQuantity } from '../../support/quantity.js'

const MOST_PLACES = 15

/** The lowest `max` that the ratchet's values all pass, in the unit of the one it has. */
export function lowestMax({ policy }: Ratchet, all: readonly Measurement[]): number | Problem {
  const values = all.flatMap(({ value, unit }) => (value === null ? [] : { value, unit }))
  if (all.some(({ selectsNothing }) => selectsNothing))
    return new Problem('its globs select no file; check "include" and "exclude"')
  const { max, min, exact } = policy
  const unit = max?.unit ?? ''
  const odd = values.find((measured) => unit !== '' && convert(measured, unit) === null)
  if (odd) {
    const has = odd.unit === '' ? 'has no unit' : `is in ${odd.unit}`
    return new Problem(`"max" is in ${unit} but the value ${has}; write both in one unit`)
  }
  if (values.length === 0) return new Problem('its report has no rows; make sure that the tool finished')
  const floors = values.map((measured) => {
    const value = convert(measured, unit) ?? measured.value
    const passes = (bound: number): boolean =>
      (convert({ value: bound, unit }, measured.unit) ?? bound) >= measured.value
    // `exact` fails a max that is above the value by however little.
    const places = exact ? MOST_PLACES - 1 - magnitude(value) : Math.max(2, 2 - magnitude(value))
    return roundedUp(value, Math.min(Math.max(places, 0), MOST_PLACES), passes)
  })
  // A max below the min would not load.
  return Math.max(...floors, min?.unit === unit ? min.value : -Infinity)
}

function magnitude(value: number): number {
  return value === 0 ? 0 : Math.floor(Math.log10(Math.abs(value)))
}

function roundedUp(value: number, places: number, passes: (bound: number) => boolean): number {
  const nearest = Number(value.toFixed(places))
  return passes(nearest) ? nearest : Number((nearest + 10 ** -places).toFixed(places))
}

/** A new number in the spelling of an old amount: its unit, its spacing and its decimal mark. */
export function respelled(old: unknown, value: number, decimal: '.' | ',' | undefined): string | number {
  if (typeof old !== 'string') return value
  const [, digits = '', unit = ''] = /^(.*\d)(\D*)$/s.exec(old.trim()) ?? []
  const marks = decimal === ',' || /^[^.]*,\d\d?$/.test(digits) ? [',', '.'] : ['.']
  const spellings = marks.map((mark) => `${String(value).replace('.', mark)}${unit}`)
  const text = spellings.find((spelling) => parseQuantity(spelling, decimal)?.value === value)
  return text === undefined || text === String(value) ? value : text
}
