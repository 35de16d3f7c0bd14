import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import MarkdownIt from 'markdown-it'
import { describe, expect, test } from 'vitest'
import { helpUrl } from '../../src/support/help.js'
import { TOKEN } from '../harness/hub.js'
import { isWindows, places, scratch } from '../harness/process.js'
import { LEGACY, Repo, rules, source } from '../harness/repo.js'
import { commandsIn } from '../harness/runner.js'
import { World } from '../harness/world.js'

const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1)
const words = (count) => Object.fromEntries(upTo(count).map((n) => [`r${n}`, { text: `word${n};` }]))
const titles = (marks) => new Set(marks.map(({ title }) => title))

describe('what is shown', () => {
  test('a swap is a warning on the added line, and both numbers are shown', async () => {
    const world = await World.create({ ...rules(LEGACY), 'a.ts': source(190, upTo(190)) })
    const run = await world.review(world.propose({ 'a.ts': '', 'b.ts': source(4, upTo(4), 'b') }))
    expect([run.outcome, run.marks.map(({ level }) => level)]).toEqual(['pass', Array(4).fill('warning')])
    expect(run.summary).toContain('4 new, 190 fixed')
  })

  test('an all-clear is short', async () => {
    const world = await World.create(rules(words(3)))
    expect((await world.review(world.propose({ 'a.md': '' }))).summary.trim().split('\n')).toHaveLength(7)
  })

  test('25 new findings in 3 ratchets share the ten annotations', async () => {
    const world = await World.create(rules(words(3)))
    const run = await world.review(
      world.propose({ 'a.ts': `${'word1;\n'.repeat(21)}${'word2;\nword3;\n'.repeat(2)}` }),
    )
    expect(
      run.commands
        .map(({ title }) => title)
        .sort()
        .join(' '),
    ).toBe('r1 r1 r1 r1 r1 r1 r2 r2 r3 r3')
  })

  test('50,000 new findings in 400 files and 25 ratchets fit the summary, and every ratchet is annotated', async () => {
    const world = await World.create(rules(words(25)))
    const text = upTo(125)
      .map((n) => `word${(n % 25) + 1}; ${'<&>'.repeat(70)}\n`)
      .join('')
    const run = await world.review(
      world.propose(Object.fromEntries(upTo(400).map((n) => [`${'deep/'.repeat(20)}${n}.ts`, text]))),
    )
    expect(Buffer.byteLength(run.summary)).toBeLessThan(1_048_576)
    expect(run.summary).toMatch(/and 19\d\d more, left out here/)
    expect(titles(run.marks).size).toBe(25)
    for (const level of ['error', 'warning', 'notice'])
      expect(run.commands.filter((command) => command.level === level).length).toBeLessThanOrEqual(10)
    expect(run.log.match(/^ {2}deep\/.*\.ts:\d+:1$/gm)).toHaveLength(50_000)
    expect(run.outputs.results.length).toBeLessThan(1_000_000)
    expect(world.hub.states(world.dev.head).ratchet).toBe('failure')
  })
})

describe('text stays text', () => {
  const HOSTILE =
    '::set-env name=A::b ##[error]x <img src=x onerror=y> [a](http://b.c) www.d.ef @org/team #12 `` ` | **b** $(touch pwned) %0A \x1b[2J \r::warning::z'
  const FILE = isWindows ? 'a [b](c) @d,e.ts' : '-x\n::error::y ##[group]<b>[c](d)|@e,`$(touch pwned)`.ts'

  function expectHarmless(run) {
    expect(run.log).not.toMatch(/[^\P{Cc}\n\r]/u)
    const html = new MarkdownIt({ html: true, linkify: true }).render(run.summary)
    expect(
      html.match(/(?<=<)\w+/g).filter((tag) => !/^(?:h[23r]|p|ul|li|a|code|pre|strong|t\w+)$/.test(tag)),
    ).toEqual([])
    expect(html).not.toContain('<strong>b</strong>')
    for (const [, href] of html.replaceAll(`href="${helpUrl('red')}"`, '').matchAll(/href="([^"]*)"/g))
      expect(href).toMatch(/^http:\/\/127.0.0.1:\d+\/org\/repo\/blob\/\w+\/[\w%.-]+#L\d+$/)
    expect(html.replace(/<(code|pre)[^]*?<\/\1>/g, '')).not.toMatch(/@\w|(?<!&)#\d/)
  }

  test('in source lines, file names, branch names, messages and excuses', async () => {
    const branch = isWindows ? '@org/team`x`' : '<b>@org/team|`x`$(y)'
    const ratchets = {
      legacy: { text: 'legacy(', message: HOSTILE, suggest: `\n${HOSTILE}` },
      '##[<i>@me|*x*': { text: 'legacy(' },
    }
    const world = await World.create(rules(ratchets))
    world.dev.on(branch)
    const files = {
      [FILE]: `${HOSTILE} legacy(1)\n##[legacy(2)\nlegacy(3) // ratchet-allow: legacy -- ${HOSTILE}`,
    }
    const run = await world.review(
      world.propose(files, { target: branch, body: `Ratchet-Excuse: legacy: ${HOSTILE.replace('\r', '')}` }),
    )
    expect(run.of.legacy.outcome).toBe('excused')
    expect(run.commands.map(({ level, file }) => [level, file])).toEqual([
      ...Array(3).fill(['error', FILE]),
      ...Array(2).fill(['notice', FILE]),
    ])
    expectHarmless(run)
    expect(world.workspace.git('status', '--porcelain')).toBe('')
  })

  test("in a command's output and in a report's findings", async () => {
    const ratchets = {
      broken: { run: 'cat say.txt; cat say.txt >&2; exit 1', goal: 'none' },
      lint: { file: 'lint.txt', format: 'gnu', max: 0 },
    }
    const world = await World.create(rules(ratchets))
    const run = await world.review(
      world.propose({
        'say.txt': `${HOSTILE}\n\`\`\`\n${HOSTILE}`,
        'a.c': 'x',
        'lint.txt': `a.c:1:1: warning: ${HOSTILE.replace('\r', '')}\n`,
      }),
    )
    expect([run.commands.filter(({ level }) => level === 'error').length, places(run.marks)]).toEqual([
      2,
      ['a.c:1'],
    ])
    expectHarmless(run)
  })

  test.each(['pretty', 'json', 'markdown'])(
    'in the %s output of the command line, which may run in a workflow',
    async (format) => {
      const { stdout } = await Repo.create(rules(LEGACY))
        .write({ [FILE]: `${HOSTILE} legacy(` })
        .cli(['check', '--format', format])
      expect([commandsIn(stdout), stdout.includes('\x1b'), stdout.includes('set-env')]).toEqual([
        [],
        false,
        true,
      ])
    },
  )
})

test("the token is in no command's environment, under any name", async () => {
  const world = await World.create(rules({ stat: { run: 'env > env.txt; echo 1', goal: 'none' } }))
  await world.push('main', {
    env: { GITHUB_TOKEN: TOKEN, REGISTRY: `https://x:${TOKEN}@localhost`, KEPT: 'yes' },
  })
  const seen = world.workspace.read('env.txt')
  expect([seen.includes(TOKEN), seen.includes('KEPT=yes')]).toEqual([false, true])
})

test("a command gets the variables for OIDC, and not the runner's own token", async () => {
  const world = await World.create(rules({ stat: { run: 'env > env.txt; echo 1', goal: 'none' } }))
  await world.push('main', {
    env: { ACTIONS_RUNTIME_TOKEN: 'of-the-runner', ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'of-the-runner' },
  })
  const seen = world.workspace.read('env.txt')
  expect(seen.match(/^ACTIONS_\w+_TOKEN=.*/gm)).toEqual(['ACTIONS_ID_TOKEN_REQUEST_TOKEN=of-the-runner'])
})

test("the token is in none of git's arguments", async () => {
  const world = await World.create(rules(LEGACY))
  const trace = join(scratch(), 'trace')
  await world.review(world.propose({ 'a.md': '' }), {
    checkout: { privately: true },
    env: { GIT_TRACE: trace },
  })
  const commands = readFileSync(trace, 'utf8')
  expect(commands).toContain('git fetch')
  expect(commands).not.toMatch(new RegExp(`${TOKEN}|Basic `, 'i'))
})

test('the token is kept out of the log even when the server repeats it', async () => {
  const world = await World.create(rules(LEGACY))
  world.hub.fault = (_, send) => send(401, { message: `Bad token ${TOKEN}` })
  expect((await world.push()).log).toContain('Bad token ***')
})
