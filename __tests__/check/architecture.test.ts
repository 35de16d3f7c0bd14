import { describe, expect, test } from 'vitest'
import { blocksIn } from '../harness/manual.js'
import { places } from '../harness/process.js'
import { Repo, rules } from '../harness/repo.js'
import { World } from '../harness/world.js'

const importing = (...names) => names.map((name) => `import '${name}'\n`).join('')
const judged = async (keys, before, after) =>
  (
    await Repo.create({ ...rules({ it: keys }), ...before })
      .write(after)
      .check()
  ).of.it

test("the page's configuration fails as the page shows", async () => {
  const [config] = blocksIn('docs/architecture.md', 'yaml')
  const [layer, cycle, listing] = blocksIn('docs/architecture.md', 'text')
  const world = await World.create({
    'ratchet.yml': config,
    ...Object.fromEntries(
      ['app/store', 'features/cart/a', 'shared/money', 'core/a', 'c'].map((path) => [`src/${path}.ts`, '']),
    ),
    'src/a.ts': importing('./b'),
    'src/b.ts': importing('./c'),
  })
  const change = {
    'src/shared/money.ts': "import { store } from '../app/store'\n",
    'src/c.ts': importing('./a'),
  }
  const run = await world.review(world.propose(change))
  expect(places(run.marks)).toEqual(['src/shared/money.ts:1', 'src/c.ts:1'])
  for (const block of [layer, cycle]) expect(run.log.replace(/^ +/gm, '')).toContain(block.trim())
  const listed = (await world.dev.cli(['list', 'tangles'])).stdout
  for (const line of listing.trim().split('\n')) expect(listed).toContain(line)
})

describe('layers', () => {
  const keys = { layers: ['app', 'features/*', 'shared'], strict: true }
  const money = `${importing('../app/store')}export const money = cents(100)\n`
  const before = {
    'app/store.ts': 'export const store = create()\n',
    'features/a/i.ts': '',
    'features/b/i.ts': importing('@/x'),
    'shared/money.ts': money,
    'shared/x.ts': '',
  }
  const aliasing = (to) => ({
    'tsconfig.json': JSON.stringify({ compilerOptions: { paths: { '@/*': [to] } } }),
  })

  test.each([
    [
      'an import downwards, or from a file in no layer',
      { 'app/b.ts': importing('../shared/x'), 'main.ts': importing('./app/store') },
      [],
    ],
    [
      'an import of a sibling',
      { 'features/a/i.ts': "import type { B } from '../b/i'" },
      ['features/a/i.ts:1'],
    ],
    ['an import that is respelt', { 'shared/money.ts': money.replace('store', 'store.js') }, []],
    [
      'both ends renamed',
      {
        'shared/money.ts': null,
        'shared/cash.ts': money.replace('store', 'state'),
        'app/store.ts': null,
        'app/state.ts': before['app/store.ts'],
      },
      [],
    ],
    [
      'another target in the same place',
      { 'shared/money.ts': money.replace('store', 'other'), 'app/other.ts': '' },
      ['shared/money.ts:1'],
    ],
    ['an edited alias', aliasing('app/store.ts'), ['features/b/i.ts:1']],
    ['a file that appears', { 'app/x.ts': '', ...aliasing('app/*') }, ['features/b/i.ts:1']],
    [
      'a layer that is renamed with its glob',
      {
        app: null,
        'web/store.ts': before['app/store.ts'],
        'shared/money.ts': money.replace('app', 'web'),
        ...rules({ it: { ...keys, layers: ['web', 'features/*', 'shared'] } }),
      },
      [],
    ],
  ])('%s', async (_, after, fresh) => {
    const it = await judged(keys, { ...before, ...aliasing('shared/*') }, after)
    expect([it.outcome, places(it.new)]).toEqual([fresh.length > 0 ? 'fail' : 'pass', fresh])
  })

  test('an edited alias is blamed on its own import', async () => {
    const files = { ...before, ...aliasing('shared/*'), 'shared/money.ts': importing('@/x', '../app/store') }
    expect(places((await judged(keys, files, aliasing('app/store.ts'))).new)).toContain('shared/money.ts:1')
  })

  test('each folder of a scoped extends has layers of its own', async () => {
    const repo = Repo.create({
      'ratchet.yml': 'extends: { use: ./r.yml, in: [web, admin] }',
      'r.yml': 'ratchets: { it: { layers: [app, lib] } }',
      'web/app/a.ts': '',
      'admin/app/a.ts': '',
    }).write({ 'web/lib/a.ts': importing('../../admin/app/a', '../app/a') })
    expect(places((await repo.check()).of.it.new)).toEqual(['web/lib/a.ts:2'])
  })

  test.each([
    ['its syntax', { 'tsconfig.json': '{' }],
    [
      'a circle',
      {
        'tsconfig.json': `{ "extends": "./tsconfig.json", ${aliasing('app/store.ts')['tsconfig.json'].slice(1)}`,
      },
    ],
    ['a jsconfig that it replaces', { 'jsconfig.json': '{' }],
  ])('the repair of a broken tsconfig passes: %s', async (_, broken) => {
    const it = await judged(
      keys,
      { ...before, ...broken },
      { ...Object.fromEntries(Object.keys(broken).map((path) => [path, null])), ...aliasing('app/store.ts') },
    )
    expect(it).toMatchObject({
      outcome: 'pass',
      value: 2,
      warnings: [expect.stringMatching(/sconfig\.json is broken at the base/)],
    })
  })
})

describe('cycles', () => {
  const before = {
    'a.ts': `${importing('./b')}run(a)\n`,
    'b.ts': importing('./c'),
    'c.ts': importing('./a'),
    'd.ts': importing('./a'),
    'e.ts': importing('./d'),
  }

  test.each([
    [
      'a file that is drawn in',
      {},
      { 'c.ts': importing('./a', './e') },
      {
        outcome: 'fail',
        base: 3,
        value: 5,
        new: [
          { path: 'c.ts', line: 2, text: expect.stringContaining('c.ts → e.ts → d.ts → a.ts → b.ts → c.ts') },
        ],
      },
    ],
    [
      'one more import in the tangle',
      {},
      { 'b.ts': importing('./c', './a') },
      { outcome: 'pass', value: 3, new: [] },
    ],
    [
      'the same under strict',
      { strict: true },
      { 'b.ts': importing('./c', './a') },
      { outcome: 'fail', new: [{ path: 'b.ts', line: 2 }] },
    ],
    [
      'a rename',
      { strict: true },
      { 'a.ts': null, 'z.ts': before['a.ts'], 'c.ts': importing('./z'), 'd.ts': importing('./z') },
      { outcome: 'pass', value: 3, new: [], fixed: [] },
    ],
    ['a cut', {}, { 'c.ts': '' }, { outcome: 'pass', base: 3, value: 0 }],
    [
      'an allowance on an old cycle, which pays for none',
      {},
      { 'c.ts': "import './a' // ratchet-allow: it -- needed", 'd.ts': importing('./e') },
      { outcome: 'fail', base: 3, value: 2, allowances: [{ path: 'c.ts' }] },
    ],
    [
      'a cut that pays for a smaller cycle',
      {},
      { 'c.ts': '', 'd.ts': importing('./e') },
      { outcome: 'pass', base: 3, value: 2, new: [{ path: 'd.ts' }] },
    ],
  ])('%s', async (_, keys, after, expected) => {
    expect(await judged({ cycles: 'file', ...keys }, before, after)).toMatchObject(expected)
  })

  test('of folders', async () => {
    const files = {
      'p/a/x.ts': `${importing('../b/x')}one()\n`,
      'p/b/x.ts': 'two()\n',
      'p/b/y.ts': 'three()\n',
    }
    const closing = { 'p/b/y.ts': `${importing('../a/x')}three()\n` }
    expect(await judged({ cycles: 'p/*' }, files, closing)).toMatchObject({
      value: 2,
      new: [{ text: expect.stringContaining('p/b → p/a → p/b') }],
    })
    const moved = {
      'p/a': null,
      'p/z/x.ts': files['p/a/x.ts'],
      'p/b/y.ts': closing['p/b/y.ts'].replace('/a/', '/z/'),
    }
    expect(await judged({ cycles: 'p/*', strict: true }, { ...files, ...closing }, moved)).toMatchObject({
      outcome: 'pass',
      value: 2,
      new: [],
    })
  })

  test('a file that moves can tangle two folders', async () => {
    const moving = `${importing('../a/x')}one()\n`
    const files = { 'p/a/x.ts': importing('../b/x'), 'p/b/x.ts': '', 'p/c/x.ts': moving, 'p/c/y.ts': 'two()' }
    const it = await judged({ cycles: 'p/*' }, files, { 'p/c/x.ts': null, 'p/b/y.ts': moving })
    expect(it).toMatchObject({ outcome: 'fail', base: 0, value: 2 })
  })

  test('are offered by init, counted by history, and tried by validate', async () => {
    const repo = Repo.create({ ...before, 'c.ts': '' })
    repo.commit(before)
    await repo.cli(['init'])
    expect(repo.read('ratchet.yml')).toMatch(
      /cycle of imports: 3 today\.\n {2}# tangles:\n {2}# {3}cycles: file/,
    )
    const examples = {
      match: { path: 'd.ts', code: importing('./e') },
      'no-match': { path: 'd.ts', code: importing('./b') },
    }
    repo.write(rules({ it: { cycles: 'file', examples } }))
    expect(await repo.cli(['validate'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('2 examples'),
    })
    const { stdout } = await repo.cli(['history', '--backfill', '2', '--format', 'json'])
    expect(JSON.parse(stdout).ratchets[0].points.map(({ value }) => value)).toEqual([0, 3])
  })
})

test('fix leaves alone the imports that a path does not spell', async () => {
  const repo = Repo.create({
    ...rules({ it: { imports: '/ui', fix: '/kit' } }),
    'ui/b.ts': '',
    'a.ts': importing('/ui/b', './ui/b', 'react'),
  })
  await repo.cli(['fix', '--all'])
  expect(repo.read('a.ts')).toBe(importing('/kit/b', './ui/b', 'react'))
})
