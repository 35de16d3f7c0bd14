// Builds the committed bundle: `node scripts/bundle.js [folder]`, by default into dist/.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import ncc from '@vercel/ncc'
import { buildSync, transformSync } from 'esbuild'

const root = resolve(dirname(fileURLToPath(import.meta.url)), '..')
const out = resolve(process.argv[2] ?? join(root, 'dist'))

/** One library serves all three entries, so that no code or grammar is shipped twice. */
const LAUNCHERS = {
  'index.js': "import { action } from './lib/index.js'\n\nawait action()\n",
  'cli/index.js': "#!/usr/bin/env node\nimport { cli } from '../lib/index.js'\n\nawait cli()\n",
  'worker.js': "import { worker } from './lib/index.js'\n\nawait worker()\n",
}

/** Files that are read at run time, by their place in the bundle. */
const ASSETS = {
  presets: 'presets',
  'ast/ast-grep.wasm': 'node_modules/@ast-grep/wasm/wasm_bg.wasm',
  'ast/web-tree-sitter.wasm': 'node_modules/web-tree-sitter/web-tree-sitter.wasm',
  ...Object.fromEntries(
    ['javascript', 'typescript', 'tsx', 'python', 'go', 'rust', 'java'].map((name) => [
      `ast/${name}.wasm`,
      `node_modules/@vscode/tree-sitter-wasm/wasm/tree-sitter-${name}.wasm`,
    ]),
  ),
}

/** The licences of what ships in ast/, which ncc never sees. */
function parserLicenses() {
  const packaged = ['@vscode/tree-sitter-wasm', 'web-tree-sitter'].map(
    (name) => `${name}\nMIT\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}`,
  )
  return [...packaged, readFileSync('scripts/parser-licenses.txt', 'utf8')].join('\n\n')
}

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
write('licenses.txt', `${assets['licenses.txt'].source}\n\n${parserLicenses()}`)
const chunks = Object.entries(assets).filter(([name]) => name.endsWith('.js'))
for (const [name, { source }] of [['index.js', { source: code }], ...chunks]) {
  // ncc would minify the entry alone. Parsing is a tenth of a small run, and ASCII parses quickest.
  write(`lib/${name}`, transformSync(source.toString(), { minify: true, legalComments: 'none' }).code)
}
// A module of its own finds its .wasm files beside it, and can be loaded afresh after a crash.
buildSync({
  entryPoints: ['src/measure/tree/finders/ast/runtime.ts'],
  outfile: join(out, 'ast/runtime.js'),
  bundle: true,
  format: 'esm',
  legalComments: 'none',
  minify: true,
  platform: 'node',
  target: 'es2022',
})
const { version } = JSON.parse(readFileSync('package.json', 'utf8'))
write('package.json', `${JSON.stringify({ type: 'module', version }, null, 2)}\n`)
for (const [name, text] of Object.entries(LAUNCHERS)) write(name, text, text.startsWith('#!') ? 0o755 : 0o644)
for (const [name, source] of Object.entries(ASSETS)) {
  // Written anew, since some packages mark their files executable and git would record that.
  if (name.endsWith('.wasm')) write(name, readFileSync(source))
  else cpSync(source, join(out, name), { recursive: true })
}
