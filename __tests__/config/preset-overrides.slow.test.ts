import { describe, expect, test } from 'vitest'
import { places } from '../harness/process.js'
import { Repo, rules } from '../harness/repo.js'
import { World } from '../harness/world.js'

const ANY = 'typescript/any'
const check = (sources, ratchets, files, base = {}) =>
  Repo.create({ ...rules(ratchets, { extends: sources }), ...base })
    .write(files)
    .check()
const failed = ({ ratchets }) => ratchets.filter(({ outcome }) => outcome === 'fail').map(({ name }) => name)

describe('a rule that the syntax tree confirms', () => {
  const FILES = {
    'a.ts': 'let a: any\nlet b: any // legacy\n// takes: any\ntype K = keyof any\n',
    'a.test.ts': 'let a: any\n',
    'scripts/a.ts': 'let a: any\n',
  }

  test.each([
    [{}, ['a.ts:1', 'a.ts:2']],
    [{ unless: 'legacy' }, ['a.ts:1']],
    [{ skip: 'strings' }, ['a.ts:1', 'a.ts:2', 'a.ts:3']],
    [{ include: 'scripts/**' }, ['scripts/a.ts:1']],
    [{ pattern: 'let a|keyof' }, ['a.ts:1', 'a.ts:4']],
    [{ ast: { kind: 'index_type_query' } }, ['a.ts:4']],
  ])('takes the override %j', async (override, expected) => {
    const { of } = await check(['typescript'], { [ANY]: { severity: 'warning', ...override } }, FILES)
    expect([of[ANY].outcome, places(of[ANY].new)]).toEqual(['warning', expected])
  })

  test("is found, allowed and fixed at the pattern's match, not at the whole node", async () => {
    const cast = (comment) => `const a = {\n  id,\n} as unknown as User${comment}\n`
    const overrides = { 'typescript/double-cast': { fix: 'as' } }
    const repo = Repo.create(rules(overrides, { extends: ['typescript'] })).write({
      'a.ts': cast(''),
      'b.ts': cast(' // ratchet-allow: typescript/double-cast -- a stub'),
    })
    expect(places((await repo.check()).of['typescript/double-cast'].new)).toEqual(['a.ts:3'])
    await repo.cli(['fix'])
    expect(repo.read('a.ts')).toBe('const a = {\n  id,\n} as User\n')
  })

  test('counts in a file that is broken, too large or too deep to parse', async () => {
    const { of } = await check(
      ['typescript'],
      {},
      {
        'broken.ts': 'type K = keyof any\nconst = = 1\nlet a: any\nfunction ( { b: any\n',
        'large.ts': `let a: Row | any\n${'run()\n'.repeat(900_000)}`,
        'deep.ts': `${'\n'.repeat(20)}let a: Row | any\nx = ${'['.repeat(20_000)}${']'.repeat(20_000)}\n`,
      },
    )
    expect(places(of[ANY].new)).toEqual(['broken.ts:3', 'broken.ts:4', 'deep.ts:21', 'large.ts:1'])
  })
})

test('@ts-ignore in a test is a warning, until the configuration names the rule', async () => {
  const name = 'typescript/type-suppression-in-test'
  const outcome = async (ratchets) =>
    (await check(['typescript'], ratchets, { 'a.test.ts': '// @ts-ignore\n' })).of[name].outcome
  expect([await outcome({}), await outcome({ [name]: { max: 0 } })]).toEqual(['warning', 'fail'])
})

test.each([
  [['shortcuts'], ['shortcuts/empty-catch', 'shortcuts/lint-suppression']],
  [
    ['shortcuts', 'java'],
    ['java/empty-catch', 'java/lint-suppression'],
  ],
])('a line of Java fails once under %j', async (sources, expected) => {
  const code = '@SuppressWarnings("all")\nclass A { { try { run(); } catch (Exception e) {} } }\n'
  expect(failed((await check(sources, {}, { 'A.java': code })).json).sort()).toEqual(expected)
})

test('a long file and a long function may not grow, in any language', async () => {
  const bodies = (length) => ({
    'a.py': `def f():\n${'  run()\n'.repeat(length - 1)}`,
    'a.go': `func f() {\n${'\trun()\n'.repeat(length - 2)}}\n`,
    'a.rs': `fn f() {\n${'run();\n'.repeat(length - 2)}}\n`,
    'A.java': `class A { void f() {\n${'run();\n'.repeat(length - 2)}} }\n`,
    'a.tsx': `const Page = () => {\n${'run()\n'.repeat(length - 2)}return <p /> }\n`,
    'long.js': 'run()\n// A comment\n'.repeat(length + 900),
  })
  const { of } = await check(['complexity'], {}, bodies(103), bodies(101))
  expect(of['complexity/long-function']).toMatchObject({ outcome: 'fail', base: 5, value: 15 })
  expect(of['complexity/long-file']).toMatchObject({ outcome: 'fail', base: 1, value: 3 })
})

test.each([
  ['the palette', 'bg-white text-gray-900', {}, []],
  ['dark classes', 'bg-white dark:bg-black', {}, ['tailwind/dark-mode']],
  ['tokens', 'bg-card text-muted-foreground dark:bg-muted', {}, ['tailwind/theme-token']],
  [
    'the palette, and a rule by name',
    'bg-white',
    { 'tailwind/dark-mode': { goal: 'decrease' } },
    ['tailwind/dark-mode'],
  ],
])(
  'in an application that uses %s, a raw colour fails for its convention',
  async (_, classes, ratchets, expected) => {
    const page = (names) => `export default () => <p className="${names}" />\n`
    const base = { 'a.tsx': page(classes), 'b.tsx': page(classes) }
    // The configuration is edited too, so that the base's is loaded and judges.
    const edited = rules({ ...ratchets, other: { text: 'absent' } }, { extends: ['tailwind'] })
    const { json, of } = await check(['tailwind'], ratchets, { ...edited, 'c.tsx': page('bg-white') }, base)
    expect([failed(json), of['tailwind/theme-token'].delta]).toEqual([expected, 1])
  },
)

test('the base and the package say which convention holds', async () => {
  const pages = (folder, count, classes) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, n) => [`${folder}/${n}.tsx`, `<p className="${classes}" />\n`]),
    )
  const tipped = await check(['tailwind'], {}, pages('new', 4, 'bg-white'), pages('old', 3, 'bg-card'))
  expect(failed(tipped.json)).toEqual(['tailwind/theme-token'])

  const base = {
    'web/package.json': '{}',
    'admin/package.json': '{}',
    ...pages('web', 6, 'bg-white dark:bg-black'),
    ...pages('admin', 6, 'bg-white'),
  }
  const light = pages('admin/new', 1, 'bg-gray-100')
  expect(failed((await check(['tailwind'], {}, light, base)).json)).toEqual([])
  const both = await check(['tailwind'], {}, { ...light, ...pages('web/new', 1, 'bg-gray-100') }, base)
  expect(failed(both.json)).toEqual(['tailwind/dark-mode'])
  expect(places(both.of['tailwind/dark-mode'].new)).toEqual(['web/new/0.tsx:1'])
})

const long = (opening) => `${opening} {\n${'run()\n'.repeat(160)}show(<p />)\n}\n`
const IMAGE = '// eslint-disable-next-line @next/next/no-img-element\nconst a = <img alt="" src="a" />\n'

test.each([
  ['complexity react', 'a.tsx', long('function Page()'), 'react/long-component'],
  ['complexity react', 'a.tsx', long('const Page = () =>'), 'react/long-component'],
  ['complexity react', 'a.tsx', long('function useModal()'), 'complexity/long-function'],
  ['typescript nextjs', 'a.tsx', IMAGE, 'nextjs/img-element'],
  ['typescript', 'a.tsx', IMAGE, 'typescript/lint-suppression'],
  ['shortcuts', 'a.js', 'try { a() } catch {} // eslint-disable-line no-empty\n', 'shortcuts/empty-catch'],
  ['python', 'a.py', 'def f(a=[]):  # noqa: B006\n  a.append(1)\n', 'python/mutable-default'],
  ['go', 'a.go', 'x(context.TODO()) //nolint:contextcheck\n', 'go/context-todo'],
  ['rust', 'a.rs', '#[allow(clippy::dbg_macro)]\nfn f() { dbg!(1); }\n', 'rust/dbg'],
  ['java', 'A.java', 'e.printStackTrace(); // NOPMD\n', 'java/print-stack-trace'],
])('one slip fails one rule of %s (case %#)', async (sources, path, code, rule) => {
  expect(failed((await check(sources.split(' '), {}, { [path]: code })).json)).toEqual([rule])
})

test('suites, benchmarks and examples are left out under their other names too', async () => {
  const folders =
    'apps/web-e2e packages/e2e-tests integration_tests __benchmarks__ packages/a/example demo .github/scripts'
  const paths = [
    ...folders.split(' ').map((folder) => `${folder}/a.ts`),
    'a.benchmark.ts',
    'a_test.ts',
    'lib/ab-tests/a.ts',
  ]
  const files = Object.fromEntries(paths.map((path) => [path, 'let a: any\n']))
  const { json, of } = await check(
    ['typescript', 'react', 'nextjs'],
    {},
    { ...files, 'examples/a.tsx': '<img src="a" />\n' },
  )
  expect([failed(json), places(of[ANY].new)]).toEqual([[ANY], ['lib/ab-tests/a.ts:1']])
})

test('an upgrade that counts more fails no unchanged code, with a stored total and a max', async () => {
  const config = (keys) => rules({ [ANY]: { max: 1, status: true, ...keys } }, { extends: ['typescript'] })
  const world = await World.create({
    ...config({}),
    'earlier.yml': config({ unless: 'Task' })['ratchet.yml'],
    'a.ts': 'let a: any\nlet b: Task<any>\n',
  })
  // What ran on the trunk before the upgrade: the same rule, which missed the second line.
  const before = await world.run(world.plainEvent('schedule'), { inputs: { config: 'earlier.yml' } })
  expect(before.of[ANY]).toMatchObject({ outcome: 'pass', value: 1 })

  const harmless = await world.review(world.propose({ 'b.ts': 'let c: string\n' }))
  expect([harmless.outcome, harmless.of[ANY].value, harmless.of[ANY].delta]).toEqual(['pass', 2, 0])
  expect((await world.review(world.propose({ 'c.ts': 'let c: any\n' }))).outcome).toBe('fail')
  const scheduled = await world.run(world.plainEvent('schedule'))
  expect([scheduled.outcome, scheduled.of[ANY].outcome]).toEqual(['pass', 'warning'])
})
