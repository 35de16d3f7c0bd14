import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import Ajv from 'ajv'
import addFormats from 'ajv-formats'
import { SaxesParser } from 'saxes'
import { describe, expect, test } from 'vitest'
import { isWindows } from '../harness/process.js'
import { LEGACY, Repo, rules, source } from '../harness/repo.js'

const ODD_NAME = isWindows ? 'a, 100% & #1.ts' : 'a,b: 100% <&> "#1"\n::error::x.ts'
const ODD_TEXT = 'a <b> & "c" ]]> 50% \x1b[31m \uffff ##[error]x\n::warning::y'

/** One ratchet of each outcome. */
function mixed() {
  const ratchets = {
    ...LEGACY,
    todo: { text: 'TODO', severity: 'warning' },
    debug: { text: 'debugger' },
    clean: { text: 'nowhere' },
    size: { size: 'a.ts', max: 1, goal: 'none' },
    missing: { file: 'none.txt', goal: 'decrease' },
    later: { size: 'a.ts' },
  }
  return Repo.create({ ...rules(ratchets), 'a.ts': source(3, [1]) }).write({
    'a.ts': `${source(3, [1, 3])}// TODO\ndebugger\n`,
  })
}
const MIXED = ['--only', 'legacy,todo,debug,clean,size,missing', '--excuse', 'debug: for a day']

const odd = () =>
  Repo.create(rules({ legacy: { text: 'legacy(', message: ODD_TEXT } })).write({ [ODD_NAME]: 'legacy(\x07)' })
const broken = () => Repo.create({ 'ratchet.yml': 'ratchets:\n  a: { txet: x }\n' })
const passing = () => Repo.create({ ...rules(LEGACY), 'a.ts': source(3, [1]) })
const check = (repo, format, args = []) => repo.cli(['check', '--format', format, ...args])
const lines = ({ stdout }) => stdout.split('\n').slice(0, -1)

describe('compact', () => {
  test('each new finding is a line, and so is a failure or an error that has none', async () => {
    const run = await check(mixed(), 'compact', MIXED)
    expect(run.code).toBe(2)
    expect(lines(run).filter((line) => !line.startsWith('ratchet: warning'))).toEqual([
      'a.ts:3:12: error: Use modern, which retries. [legacy]',
      'a.ts:4:4: warning: // TODO [todo]',
      'a.ts:5:1: note: debugger Excused by --excuse: for a day [debug]',
      expect.stringMatching(/^ratchet: error: .* above the max of 1 B\. Largest files: a\.ts .* \[size\]$/),
      expect.stringMatching(/^ratchet: error: none\.txt: no such file.* \[missing\]$/),
    ])
  })

  test('a pass prints nothing, odd text stays on its line, and a broken run is a line', async () => {
    expect(await check(passing(), 'compact')).toMatchObject({ code: 0, stdout: '' })
    expect(lines(await check(odd(), 'compact'))).toEqual([expect.not.stringMatching(/\p{Cc}|##\[/u)])
    expect(lines(await check(broken(), 'compact'))).toEqual([
      expect.stringMatching(/^ratchet: error: ratchet\.yml:2: .*txet/),
    ])
  })

  test('a whole file is placed at its start, and a removed rule says why it still counts', async () => {
    const repo = Repo.create(rules({ ...LEGACY, env: { files: '.env' } }))
    repo.write({ ...rules({ env: { files: '.env' } }), '.env': 'A=1', 'a.ts': 'legacy()' })
    expect(lines(await check(repo, 'compact'))).toEqual([
      expect.stringMatching(/^\.env:1:1: error: .+ \[env\]$/),
      expect.stringMatching(/^a\.ts:1:1: error: .+ \[legacy\]$/),
      expect.stringMatching(/^ratchet: error: Loosening: this change removes/),
    ])
  })
})

describe('github', () => {
  test('a new finding is an annotation on its match, and a broken run is one too', async () => {
    expect(lines(await check(mixed(), 'github', MIXED))[0]).toMatch(
      /^::error file=a\.ts,line=3,col=12,endColumn=18,title=legacy::Use modern, which retries\.%0ARose by 1/,
    )
    expect(lines(await check(broken(), 'github'))).toEqual([
      expect.stringMatching(/^::error title=ratchet::ratchet\.yml:2/),
    ])
  })

  test('no file name or message can end its command or start another', async () => {
    const [command, ...others] = lines(await check(odd(), 'github'))
    const [, file, message] = /^::error file=([^,:]*),line=1,[^:]*::(.*)$/.exec(command)
    expect([decodeURIComponent(file), others]).toEqual([ODD_NAME, []])
    expect(decodeURIComponent(message)).toContain('50% ')
  })
})

describe('sarif', () => {
  async function sarif(repo, args) {
    const file = createRequire(import.meta.url).resolve(
      '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json',
    )
    // The schema is in draft 4, and apart from these two keys it means the same in Ajv's draft 7.
    const schema = JSON.parse(readFileSync(file, 'utf8'))
    delete schema.$schema
    delete schema.id
    const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema)
    const log = JSON.parse((await check(repo, 'sarif', args)).stdout)
    validate(log)
    expect(validate.errors).toBeNull()
    expect(validate({ ...log, runs: [{ ...log.runs[0], results: [{ level: 'bad' }] }] })).toBe(false)
    return log.runs[0]
  }

  test('new findings are located results, and a ratchet that could not be measured spoils the run', async () => {
    const { results, invocations, tool } = await sarif(mixed(), MIXED)
    expect(results[0]).toMatchObject({ ruleId: 'legacy', level: 'error' })
    expect(results[0].locations[0].physicalLocation).toEqual({
      artifactLocation: { uri: 'a.ts' },
      region: { startLine: 3, startColumn: 12, endColumn: 19 },
    })
    const failed = results.filter(({ level }) => level === 'error').map(({ ruleId }) => ruleId)
    expect(failed).toEqual(['legacy', 'size', 'missing'])
    expect(tool.driver.rules.map(({ id }) => id)).toEqual(MIXED[1].split(','))
    expect(invocations).toMatchObject([{ executionSuccessful: false, exitCode: 2 }])
  })

  test('braces are doubled, so that none is taken for a placeholder', async () => {
    const repo = Repo.create(rules({ print: { pattern: 'print\\(.*' } }))
    const { results } = await sarif(repo.write({ 'a.py': 'print("{0} rows")\n' }), ['--only', 'print'])
    expect(results[0].message.text).toContain('print("{{0}} rows")')
  })

  test('past the limit of code scanning, errors are kept and the rest is mentioned', async () => {
    const ratchets = { early: { text: 'w(', severity: 'warning' }, late: { text: 'e(' } }
    const repo = Repo.create(rules(ratchets)).write({
      'a.ts': `${'w()\n'.repeat(25_000)}${'e()\n'.repeat(1000)}`,
    })
    const { results } = await sarif(repo, ['--only', 'early,late'])
    expect(results).toHaveLength(25_000)
    expect(results.filter(({ level }) => level === 'error')).toHaveLength(1000)
    expect(results.at(-1).message.text).toContain('1001 more results are left out')
  })

  test('a pass is empty and successful, and a broken run is neither', async () => {
    expect(await sarif(passing())).toMatchObject({
      results: [],
      invocations: [{ executionSuccessful: true }],
    })
    expect(await sarif(broken())).toMatchObject({
      results: [{ level: 'error' }],
      invocations: [{ executionSuccessful: false, toolExecutionNotifications: [{ level: 'error' }] }],
    })
  })

  test('any file name is a valid URI', async () => {
    const [{ locations }] = (await sarif(odd())).results
    expect(decodeURIComponent(locations[0].physicalLocation.artifactLocation.uri)).toBe(ODD_NAME)
  })
})

describe('junit', () => {
  /** The parser throws on anything that is not well-formed. */
  async function junit(repo, args) {
    const [elements, texts] = [[], []]
    const parser = new SaxesParser()
    parser.on('opentag', ({ name, attributes }) => elements.push({ tag: name, ...attributes }))
    parser.on('text', (text) => texts.push(text))
    parser.write((await check(repo, 'junit', args)).stdout).close()
    const cases = elements.flatMap(({ tag, name }, at) =>
      tag === 'testcase' ? `${name} ${elements[at + 1].tag}` : [],
    )
    return { suite: elements[1], cases, text: texts.join('') }
  }

  test('each ratchet is a test case, and only failures and errors count against the suite', async () => {
    const { suite, cases, text } = await junit(mixed(), MIXED)
    expect(suite).toMatchObject({ tests: '7', failures: '2', errors: '1', skipped: '1' })
    expect(cases).toEqual([
      ...['legacy failure', 'todo system-out', 'debug system-out', 'clean system-out'],
      ...['size failure', 'missing error', 'later skipped'],
    ])
    expect(text).toMatch(/a\.ts:3:12[^]*Ratchet-Excuse: legacy/)
  })

  test('it is well-formed whatever the text holds, and a broken run is a case in error', async () => {
    expect((await junit(odd())).text).toContain('a <b> & "c" ]]>')
    expect(await junit(broken())).toMatchObject({ suite: { errors: '1' }, cases: ['ratchet error'] })
  })
})
