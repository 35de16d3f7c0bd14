// Builds the committed bundle: `node scripts/bundle.js [folder]`, by default into dist/.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import ncc from '@vercel/ncc'
import { transformSync } from 'esbuild'

const root = resolve(dirname(fileURLToPath(import.meta.url)), '..')
const out = resolve(process.argv[2] ?? join(root, 'dist'))

/** One library serves all three entries, so that no code or grammar is shipped twice. */
const LAUNCHERS = {
  'index.js': "import { action } from './lib/index.js'\n\nawait action()\n",
  'cli/index.js': "#!/usr/bin/env node\nimport { cli } from '../lib/index.js'\n\nawait cli()\n",
  'worker.js': "import { worker } from './lib/index.js'\n\nawait worker()\n",
}

/** Files that are read at run time, by their place in the bundle. */
const ASSETS = { presets: 'presets' }

function write(path, content, mode = 0o644) {
  mkdirSync(dirname(join(out, path)), { recursive: true })
  writeFileSync(join(out, path), content, { mode })
}

process.chdir(root)
const { code, assets } = await ncc(join(root, 'src/index.ts'), {
  cache: false,
  // Left alone, ncc copies any file of ours that a path in the code could name, such as ratchet.yml,
  // and points the code at the copy. No file lies under this base.
  filterAssetBase: join(root, 'no-assets'),
  license: 'licenses.txt',
  quiet: true,
  target: 'es2022',
  transpileOnly: true,
})

rmSync(out, { recursive: true, force: true })
write('licenses.txt', assets['licenses.txt'].source)
const chunks = Object.entries(assets).filter(([name]) => name.endsWith('.js'))
for (const [name, { source }] of [['index.js', { source: code }], ...chunks]) {
  // ncc would minify the entry alone. Parsing is a tenth of a small run, and ASCII parses quickest.
  write(`lib/${name}`, transformSync(source.toString(), { minify: true, legalComments: 'none' }).code)
}
const { version } = JSON.parse(readFileSync('package.json', 'utf8'))
write('package.json', `${JSON.stringify({ type: 'module', version }, null, 2)}\n`)
for (const [name, text] of Object.entries(LAUNCHERS)) write(name, text, text.startsWith('#!') ? 0o755 : 0o644)
for (const [name, source] of Object.entries(ASSETS)) cpSync(source, join(out, name), { recursive: true })
