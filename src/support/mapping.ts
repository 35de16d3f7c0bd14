import { quietly } from './problem.js'

/** An object of parsed JSON or YAML, whose values are yet to be checked. */
export type Mapping = Record<string, unknown>

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** The object that a JSON text holds. Undefined for any other text. */
export function mappingIn(json: string): Mapping | undefined {
  const data = quietly((): unknown => JSON.parse(json))
  return isMapping(data) ? data : undefined
}
