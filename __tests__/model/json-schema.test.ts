import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import Ajv from 'ajv'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { starterConfig } from '../../src/cli/init/starter.js'
import { PRESET_KEYS } from '../../src/model/preset-keys.js'
import { node, scratch } from '../harness/process.js'

const schema = JSON.parse(readFileSync('ratchet.schema.json', 'utf8'))
const accepts = new Ajv({ allowUnionTypes: true }).compile(schema)

test('ratchet.schema.json is what "node scripts/schema.js" writes', async () => {
  const fresh = join(scratch(), 'schema.json')
  const run = await node(['scripts/schema.js', fresh], { cwd: '.' })
  expect(run.code, run.stderr).toBe(0)
  expect(schema).toEqual(JSON.parse(readFileSync(fresh, 'utf8')))
})

test.each(['ratchet.yml', ...readdirSync('presets').map((name) => `presets/${name}`)])(
  'the JSON Schema accepts %s, less the keys that only presets have',
  (path) => {
    const data = parse(readFileSync(path, 'utf8'), { merge: true })
    for (const keys of Object.values(data.ratchets)) for (const key in PRESET_KEYS) delete keys[key]
    accepts(data)
    expect(accepts.errors).toBeNull()
  },
)

test('the JSON Schema accepts what "ratchet init" writes, and a rule that is switched off', () => {
  expect(accepts(parse(starterConfig(['typescript'])))).toBe(true)
  expect(accepts({ extends: { use: 'python', in: 'api' }, ratchets: { 'python/x': false } })).toBe(true)
})

test.each([
  'ratchet: {}',
  'ratchets: { a: { text: x, includ: src } }',
  'ratchets: { a: { text: x, gives-way: [{ to: b }] } }',
  'ratchets: { a: { file: x, goal: up } }',
  'ratchets: { a: { file: x, format: lcof } }',
])('the JSON Schema refuses "%s"', (text) => {
  expect(accepts(parse(text))).toBe(false)
})
