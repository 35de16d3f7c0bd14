import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { stripVTControlCharacters } from 'node:util'
import { describe, expect, onTestFinished, test } from 'vitest'
import { pathLocator } from '../../../src/measure/build/locate.js'
import { decode } from '../../../src/support/source/decode.js'
import { findingsOf, refusalOf, valueOf } from '../../harness/read-report.js'

const SLOW = { timeout: 60_000 }

function project(files: Record<string, string>): string {
  const root = realpathSync.native(mkdtempSync(join(tmpdir(), 'ratchet-formats-')))
  onTestFinished(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }))
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text)
  return root
}

function run(root: string, tool: string, ...args: string[]): { text: string; exitCode: number | null } {
  const script = fileURLToPath(new URL(`../../../node_modules/${tool}`, import.meta.url))
  const { stdout, status } = spawnSync(process.execPath, [script, ...args], { cwd: root })
  return { text: stripVTControlCharacters(decode(stdout)), exitCode: status }
}

describe('the real ESLint', SLOW, () => {
  const lint = (source: string): { root: string; text: string } => {
    const config = "export default [{ rules: { 'no-var': 'error', eqeqeq: 'warn' } }]"
    const root = project({ 'eslint.config.mjs': config, 'a.js': source })
    return { root, ...run(root, 'eslint/bin/eslint.js', '--format', 'json', '.') }
  }

  test('gives located findings, less the suppressed one', async () => {
    const { root, text } = lint('var a = 1\nif (a == 2) a++\nvar b // eslint-disable-line no-var\n')
    const findings = await findingsOf('eslint', text)
    expect(findings).toMatchObject([
      { line: 1, column: 1, rule: 'no-var', level: 'error' },
      { line: 2, column: 7, rule: 'eqeqeq', level: 'warning' },
    ])
    expect(pathLocator(root, ['a.js']).locate(findings[0].path ?? '', 'output')).toBe('a.js')
  })

  test('is refused when a file does not parse', async () => {
    expect(await refusalOf('eslint', lint('var a = (').text)).toMatch(/stopped early.*Parsing error/)
  })
})

describe.each(['false', 'true'])('the real tsc with --pretty %s', SLOW, (pretty) => {
  const check = (source: string, options: object = {}): { text: string; exitCode: number | null } => {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      types: [],
      lib: ['es5'],
      skipLibCheck: true,
      ...options,
    }
    const root = project({
      'tsconfig.json': JSON.stringify({ compilerOptions }),
      'a.ts': source,
      'b.ts': 'export const b: { n: number } = { n: "x" }\n',
    })
    return run(root, 'typescript/bin/tsc', '--pretty', pretty)
  }

  test('gives each error once, TS1xxx codes of the checker included', async () => {
    const { text, exitCode } = check('import b from "./b"\nconst n: number = "c.ts(1,1): error TS1005: no"\n')
    const findings = await findingsOf('tsc', text, { exitCode })
    expect(findings).toMatchObject([
      { path: 'a.ts', line: 1, column: 8 },
      { path: 'a.ts', line: 2, column: 7, rule: 'TS2322' },
      { path: 'b.ts', line: 1, rule: 'TS2322' },
    ])
    expect(await findingsOf('tsc', check('import x from "./b"\nbreak\n').text)).toContainEqual(
      expect.objectContaining({ rule: 'TS1105' }),
    )
  })

  test('is refused after a syntax error', async () => {
    const { text, exitCode } = check('const a = (\n')
    expect(await refusalOf('tsc', text, { exitCode })).toContain('fix the syntax error')
  })

  test('is refused after an error in its configuration', async () => {
    const { text, exitCode } = check('', { stricter: true })
    expect(await refusalOf('tsc', text, { exitCode })).toContain('fix the configuration')
  })
})

test("the real vitest's JUnit report gives its counts", SLOW, async () => {
  const root = project({
    'vitest.config.mjs': 'export default {}',
    'a.test.js':
      "test('a', () => {})\ntest('b <&>', () => expect(1).toBe(2))\ntest.skip('c', () => {})\ntest.todo('d')\n",
  })
  run(root, 'vitest/vitest.mjs', 'run', '--globals', '--reporter=junit', '--outputFile=junit.xml')
  const text = decode(readFileSync(join(root, 'junit.xml')))
  for (const [metric, value] of Object.entries({ tests: 4, failures: 1, skipped: 2, errors: 0 })) {
    expect(await valueOf('junit', text, { metric }), metric).toBe(value)
  }
})
