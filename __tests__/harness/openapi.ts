import Ajv from 'ajv'
import { excerpt } from './excerpt.js'

const spec = excerpt('openapi')

// OpenAPI 3.0 allows `nullable` without a `type`, and Ajv does not.
const schemas = JSON.parse(JSON.stringify(spec.components.schemas), (_, value) => {
  if (value?.nullable !== true || value.type) return value
  return { anyOf: [{ type: 'null' }, { ...value, nullable: undefined }] }
})
const ajv = new Ajv({ strict: false, validateFormats: false, code: { optimize: false }, inlineRefs: false })
ajv.addSchema({ components: { schemas } }, 'api')
const validators = new Map()

function flaws(key, schema, data) {
  if (!validators.has(key)) {
    validators.set(key, ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"api#/'))))
  }
  return validators.get(key)(data) ? [] : [`${key}: ${ajv.errorsText(validators.get(key).errors)}`]
}

function operationOf(route) {
  const [method, path] = route.split(' ')
  return spec.paths[path][method.toLowerCase()]
}

export function requestFlaws(route, body) {
  const schema = operationOf(route).requestBody?.content['application/json'].schema
  return schema ? flaws(`${route} request`, schema, body) : []
}

export function responseFlaws(route, status, body) {
  const { schema } = operationOf(route).responses[status].content['application/json']
  return flaws(`${route} ${status}`, schema, body)
}

/** The least object that a schema accepts, for the fields that no test cares about. */
export function least(schema) {
  if (typeof schema === 'string') return least(spec.components.schemas[schema])
  if (schema.$ref) return least(schema.$ref.split('/').at(-1))
  if (schema.nullable) return null
  if (schema.enum) return schema.enum[0]
  const [choice] = schema.oneOf ?? schema.anyOf ?? schema.allOf ?? []
  if (choice) return least(choice)
  if (schema.type !== 'object')
    return { string: '', integer: 1, number: 1, boolean: false, array: [] }[schema.type]
  return Object.fromEntries((schema.required ?? []).map((name) => [name, least(schema.properties[name])]))
}
