import type { RatchetKeys } from '../../model/schema.js'
import { Addition, flawsOf } from '../add/addition.js'
import type { Conversion } from './conversion.js'

/** Adds the ratchets that are valid and whose names are free, and lists the others. */
export function takeIn({ ratchets, left }: Conversion, addition: Addition): Map<string, RatchetKeys> {
  const added = new Map<string, RatchetKeys>()
  for (const { name, keys: all } of ratchets) {
    const keys = compact(all)
    const place = addition.placeOf(name)
    const flaws =
      place === undefined ? flawsOf(name, keys, name) : [`${name}: the name is taken, by ${place}`]
    left.push(...flaws)
    if (flaws.length > 0) continue
    addition.addRatchet(name, keys)
    added.set(name, keys)
  }
  return added
}

/** Without empty keys, and with a list of one as its item. */
function compact(keys: RatchetKeys): RatchetKeys {
  const entries = Object.entries<unknown>(keys).map(([key, value]): [string, unknown] => [
    key,
    Array.isArray(value) && value.length <= 1 ? value[0] : value,
  ])
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined && value !== ''))
}
