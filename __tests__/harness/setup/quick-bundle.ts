import { join } from 'node:path'
import { build } from 'esbuild'
import { PARSER_DEFINES, write, writeLayout } from '../../../scripts/bundle-layout.js'

/** Libraries that are slow to load and keep nothing of a run. A warm process loads them once. */
const KEPT = [
  'undici',
  'yaml',
  'valibot',
  'fast-glob',
  '@octokit/rest',
  '@octokit/plugin-rest-endpoint-methods',
]
const OPTIONS = { bundle: true, format: 'cjs', platform: 'node', target: 'es2022', logLevel: 'error' }

const fileOf = (name) => `${name.replace(/\W/g, '-')}.cjs`

const keptApart = {
  name: 'kept-apart',
  setup({ onResolve }) {
    const filter = new RegExp(`^(?:${KEPT.join('|')})$`)
    onResolve({ filter }, ({ path }) => ({ path: `./${fileOf(path)}`, external: true }))
  },
}

/** Writes a module whose default export makes a new instance of the entry, with all of its module state. */
function buildLoader(entry, outfile, { plugins = [], define = {} }) {
  const opening = `import { createRequire as requireFrom } from 'node:module'
const [require, ownUrl] = [requireFrom(import.meta.url), import.meta.url]
export default function load() {
const module = {}`
  return build({
    ...OPTIONS,
    entryPoints: [entry],
    outfile,
    plugins,
    define: { 'import.meta.url': 'ownUrl', ...define },
    banner: { js: opening },
    footer: { js: 'return module.exports\n}' },
  })
}

/** A bundle laid out like dist/ and built in a second, which one process can run many times. */
export async function buildQuickly(out) {
  await Promise.all([
    buildLoader('src/index.ts', join(out, 'lib/program.js'), { plugins: [keptApart] }),
    buildLoader('src/measure/tree/finders/ast/runtime.ts', join(out, 'ast/program.js'), {
      define: PARSER_DEFINES,
    }),
    ...KEPT.map((name) =>
      build({ ...OPTIONS, entryPoints: [name], outfile: join(out, 'lib', fileOf(name)) }),
    ),
  ])
  const loading = "import load from './program.js'\n"
  write(out, 'lib/index.js', `${loading}export const { action, cli, worker } = load()\n`)
  write(out, 'ast/runtime.js', `${loading}export const start = () => load().start()\n`)
  writeLayout(out)
}
