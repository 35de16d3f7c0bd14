// What a bundle holds besides its compiled code. Paths of sources are relative to the project's root.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { compileFunction } from 'node:vm'
import { buildSync } from 'esbuild'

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
    ['javascript', 'typescript', 'tsx', 'python', 'go', 'rust', 'java', 'ruby', 'php', 'c-sharp'].map(
      (name) => [`ast/${name}.wasm`, `node_modules/@vscode/tree-sitter-wasm/wasm/tree-sitter-${name}.wasm`],
    ),
  ),
}

/**
 * For the parser's module. Its objects are freed by hand, and after a trap the whole instance is dropped:
 * a finalizer that then called into its broken memory would throw where nothing can catch it.
 */
export const PARSER_DEFINES = { FinalizationRegistry: 'undefined' }

export function write(out, path, content, mode = 0o644) {
  mkdirSync(dirname(join(out, path)), { recursive: true })
  writeFileSync(join(out, path), content, { mode })
}

/** With the product's own parser, so a preset that is not valid fails the build. */
function writeParsedPresets(out) {
  const contents = `export { Flaws } from './flaws.js'
    export { parseConfig } from './parse.js'
    export { parsedPath } from './presets.js'`
  const options = { bundle: true, format: 'cjs', platform: 'node', write: false, logLevel: 'error' }
  const [{ text }] = buildSync({ ...options, stdin: { contents, resolveDir: 'src/config' } }).outputFiles
  const built = { exports: {} }
  compileFunction(text, ['module', 'require'])(built, createRequire(import.meta.url))
  const { Flaws, parseConfig, parsedPath } = built.exports
  for (const file of readdirSync('presets')) {
    const [bytes, flaws] = [readFileSync(`presets/${file}`), new Flaws()]
    const parsed = parseConfig(`presets/${file}`, bytes, flaws, true)
    if (flaws.found.length > 0)
      throw new Error(`presets/${file} is not valid: ${JSON.stringify(flaws.found)}`)
    write(out, parsedPath(bytes), `${JSON.stringify(parsed)}\n`)
  }
}

export function writeLayout(out) {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'))
  write(out, 'package.json', `${JSON.stringify({ type: 'module', version }, null, 2)}\n`)
  for (const [name, text] of Object.entries(LAUNCHERS))
    write(out, name, text, text.startsWith('#!') ? 0o755 : 0o644)
  for (const [name, source] of Object.entries(ASSETS)) {
    // Written anew, since some packages mark their files executable and git would record that.
    if (name.endsWith('.wasm')) write(out, name, readFileSync(source))
    else cpSync(source, join(out, name), { recursive: true })
  }
  writeParsedPresets(out)
}
