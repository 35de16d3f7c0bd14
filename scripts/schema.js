// Writes the editors' JSON Schema from the one in src/model/schema.ts: `node scripts/schema.js [file]`.
import { writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { compileFunction } from 'node:vm'
import { toJsonSchema } from '@valibot/to-json-schema'
import { buildSync } from 'esbuild'
import { format, resolveConfig } from 'prettier'

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))
const committed = inRoot('ratchet.schema.json')

/** Node 20 cannot import TypeScript. */
function load(path) {
  const options = { bundle: true, packages: 'external', platform: 'node', write: false }
  const [{ text }] = buildSync({ ...options, entryPoints: [inRoot(path)] }).outputFiles
  const module = {}
  compileFunction(text, ['module', 'require'])(module, createRequire(import.meta.url))
  return module.exports
}

const { $schema, ...rules } = toJsonSchema(load('src/model/schema.ts').configSchema)
// The loader reads a "ratchets:" with nothing but comments under it as no ratchets.
rules.properties.ratchets.type = ['object', 'null']

const schema = { $schema, title: 'ratchet.yml', ...rules }
const style = { ...(await resolveConfig(committed)), parser: 'json' }
writeFileSync(process.argv[2] ?? committed, await format(JSON.stringify(schema), style))
