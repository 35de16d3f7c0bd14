import { symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { isWindows } from '../harness/process.js'
import { Repo, rules } from '../harness/repo.js'

async function imported(files, path, ...flags) {
  const repo = Repo.create(files)
  const run = await repo.cli(['import', path, ...flags])
  return { repo, ...run }
}

async function counts(repo, options?) {
  const { json } = await repo.check(['--all'], options)
  const own = json.ratchets.filter(({ name }) => !/^(?:typescript|python|react|tailwind)\//.test(name))
  return Object.fromEntries(own.map(({ name, value, error }) => [name, error ?? value]))
}

const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [folder + path, text]))
const rule = (id, type, keys) => `[[rule]]\nid = "${id}"\ntype = "${type}"\n${keys}\n`

const BASELINE = {
  'baseline.toml': [
    '[baseline]\nexclude = ["gen/**"]\nplugins = ["more.toml"]\n',
    rule('old-call', 'ratchet', 'pattern = "old("\nglob = "src/*.ts"\nmax_count = 9\nseverity = "error"'),
    rule(
      'spaced',
      'banned-pattern',
      "pattern = 'let\\s+x'\nregex = true\nglob = '*.ts'\nexclude_glob = ['*.test.ts']",
    ),
    rule(
      'guarded',
      'window-pattern',
      'pattern = "drop("\ncondition_pattern = "backup("\nmax_count = 1\nglob = "*.sql"',
    ),
    rule(
      'header',
      'required-pattern',
      'pattern = "(c)"\ncondition_pattern = "export"\nfile_contains = "api"\nglob = "*.js"',
    ),
    rule('papers', 'file-presence', 'required_files = ["README.md", "LICENSE"]\nforbidden_files = [".env"]'),
  ].join('\n'),
  'more.toml': rule(
    'quoted',
    'banned-pattern',
    'pattern = "eval"\nskip_strings = true\nfile_not_contains = "a.b"\nglob = "*.ts"',
  ),
  'src/a.ts':
    'old(old(1))\nold(2) // baseline:allow-old-call\n// baseline:allow-next-line all\nold(3)\nold(4)\n',
  'pkg/src/deep/b.ts': 'old(5)\nlet\nx\nlet  x\neval("eval") // axb\n',
  'lib/c.test.ts': 'old(6)\nlet x\neval // a.b\n',
  'src/gen/d.ts': 'old(7)\n',
  'src/.cache/e.ts': 'old(8)\n',
  'm.sql': 'backup(a)\ndrop(a)\n\n\ndrop(b) drop(c)\n',
  'lacks.js': 'api\nexport\n',
  'has.js': '// (c)\nexport api\n',
  'exempt.js': 'export\n',
  'README.md': '',
  'docs/LICENSE': '',
  '.env': '',
}
const BASELINE_COUNTS = {
  'old-call': 4,
  spaced: 1,
  guarded: 1,
  header: 1,
  quoted: 1,
  'papers/README.md': 1,
  'papers/LICENSE': 0,
  papers: 1,
}

test('baseline.toml becomes ratchets that count the same things, and the result passes', async () => {
  const { repo, code, stdout } = await imported(BASELINE, 'baseline.toml')
  expect([code, stdout]).toEqual([0, expect.stringMatching(/old-call +4\n/)])
  expect(stdout).not.toContain('Not carried over')
  expect(await counts(repo)).toEqual(BASELINE_COUNTS)
  const { ratchets } = parse(repo.read('ratchet.yml'))
  expect([ratchets['old-call'].max, ratchets['old-call'].severity]).toEqual([9, undefined])
  expect(ratchets.spaced).toMatchObject({ max: 0, severity: 'warning' })
  expect((await repo.check()).code).toBe(0)
})

test('a baseline.toml in a sub-folder counts that folder alone', async () => {
  const outside = { 'src/a.ts': 'old(1)\nlet x\n', LICENSE: '' }
  const { repo } = await imported({ ...under('web/', BASELINE), ...outside }, 'web/baseline.toml')
  expect(await counts(repo)).toEqual(BASELINE_COUNTS)
})

test("baseline's bans of packages become imports and dependencies", async () => {
  const toml =
    rule('uses', 'banned-import', 'packages = ["moment"]') +
    rule('lists', 'banned-dependency', 'packages = ["moment"]')
  const files = {
    'a.ts': "import a from 'moment/locale'\nimport b from 'momentum'\n",
    'b.py': 'import moment\n',
  }
  const manifest = { 'package.json': '{ "devDependencies": { "moment": "2" } }' }
  const { repo } = await imported({ 'baseline.toml': toml, ...files, ...manifest }, 'baseline.toml')
  expect(await counts(repo)).toEqual({ uses: 1, lists: 1 })
})

test("each of baseline's built-in types has a counterpart, and its presets have stand-ins", async () => {
  const types =
    `tailwind-dark-mode tailwind-theme-tokens max-component-size no-nested-components prefer-use-reducer
    no-cascading-set-state no-derived-state-effect no-regexp-in-render no-object-dep-array require-img-alt
    no-outline-none no-div-click-handler no-span-click-handler`.split(/\s+/)
  const toml = [
    '[baseline]\nextends = ["shadcn-strict"]\n[[baseline.scoped]]\npreset = "react"\npath = "web"\n',
    ...types.map((type) => rule(type, type, type === 'max-component-size' ? 'max_count = 2' : '')),
  ].join('\n')
  const page = 'export function Page() {\n  return <img className="bg-white" src="a.png" />\n}\n'
  const { repo } = await imported({ 'baseline.toml': toml, 'web/page.tsx': page }, 'baseline.toml')
  expect(parse(repo.read('ratchet.yml')).extends).toEqual([
    'typescript',
    'tailwind',
    { use: 'react', in: 'web' },
  ])
  expect(await counts(repo)).toEqual({
    ...Object.fromEntries(types.map((type) => [type, 0])),
    'tailwind-dark-mode': 1,
    'tailwind-theme-tokens': 1,
    'max-component-size': 1,
    'require-img-alt': 1,
  })
})

test("baseline's react-native becomes ours, and not react", async () => {
  const { repo } = await imported(
    { 'baseline.toml': '[baseline]\nextends = ["react-native"]\n' },
    'baseline.toml',
  )
  expect(parse(repo.read('ratchet.yml')).extends).toEqual(['react-native'])
})

test('what cannot be carried over is listed, and no rule is overwritten', async () => {
  const toml = [
    '[baseline]\nextends = ["made-up-preset"]\nplugins = ["absent.toml"]\n',
    rule('mine', 'ratchet', 'pattern = "theirs"'),
    rule('odd', 'made-up', ''),
    rule('broken', 'ratchet', 'pattern = "("\nregex = true'),
    rule('crates', 'banned-dependency', 'packages = ["x"]\nmanifest = "composer.json"'),
    rule('good', 'ratchet', 'pattern = "x"\ncolour = "red"'),
  ].join('\n')
  const existing = rules({ mine: { text: 'ours' } })
  const { repo, stdout } = await imported({ ...existing, 'baseline.toml': toml }, 'baseline.toml')
  const [, left] = stdout.split('Not carried over:')
  for (const word of [
    'made-up-preset',
    'absent.toml',
    'mine:',
    'made-up',
    'broken:',
    'composer.json',
    '"colour"',
  ])
    expect(left).toContain(word)
  expect(repo.read('ratchet.yml').startsWith(existing['ratchet.yml'])).toBe(true)
  expect(Object.keys(parse(repo.read('ratchet.yml')).ratchets)).toEqual(['mine', 'good'])
})

test('--dry-run prints the ratchets and writes nothing, and a second import adds nothing', async () => {
  const { repo, stdout } = await imported(BASELINE, 'baseline.toml', '--dry-run')
  expect(Object.keys(parse(stdout.split('\nWould add')[0]).ratchets).sort()).toEqual(
    Object.keys(BASELINE_COUNTS).sort(),
  )
  expect(repo.git('status', '--porcelain')).toBe('')
  await repo.cli(['import', 'baseline.toml'])
  const once = repo.read('ratchet.yml')
  expect([(await repo.cli(['import', 'baseline.toml'])).code, repo.read('ratchet.yml')]).toEqual([2, once])
})

const python = (regex) => ({
  'tests.toml': String.raw`
[${regex}.prints]
regex = '(?i)print\s*\('
valid = ["log(1)"]
invalid = ["x = 1\nPRINT (1)"]
description = """Use the logger.
It has levels."""
[${regex}.unended]
regex = '[^\n]\Z'
[${regex}.bare-return]
regex = 'return\s'
`,
  'ratchet_excluded.txt': '# built\nbuild/\n/top.py\n',
  'a.py': 'print(1); print(2)\nprint\n(3)\nPrint (4)\nreturn\nreturn 1\n',
  'pkg/top.py': 'print(5)',
  'top.py': 'print(6)',
  'pkg/build/b.py': 'print(7)',
  'c.txt': 'print(8)',
})

test.each([
  ['ratchet.regex', ''],
  ['python-tests', 'api/'],
])('[%s] rules of %stests.toml count matching lines, less the excluded files', async (table, folder) => {
  const outside = folder ? { 'other.py': 'print(9)' } : {}
  const { repo } = await imported({ ...under(folder, python(table)), ...outside }, `${folder}tests.toml`)
  expect(await counts(repo)).toEqual({ prints: 3, unended: 1, 'bare-return': 2 })
  expect(parse(repo.read('ratchet.yml')).ratchets.prints).toMatchObject({
    message: 'Use the logger.\nIt has levels.',
    examples: { match: ['x = 1\nPRINT (1)'], 'no-match': ['log(1)'] },
  })
})

test.each(['ratchet.shell', 'custom-tests'])(
  '[%s] commands get the path on standard input',
  async (table) => {
    const toml = `[${table}.marks]\ncommand = "xargs awk '/XXX/'"\n`
    const files = {
      'tests.toml': toml,
      'a.py': '# XXX\n# XXX\n',
      'b.py': '# XXX\n',
      'clean.py': 'pass\n',
      'c.txt': 'XXX\n',
    }
    const { repo } = await imported(files, 'tests.toml')
    expect(await counts(repo)).toEqual({ marks: 3 })
  },
)

const LINTED = {
  'eslint.config.mjs':
    "export default [{ rules: { 'no-var': 'error', 'no-debugger': 'error', eqeqeq: 'warn' } }]\n",
  'a.js': 'var a = 1\nvar b = a == 2\n',
  'b.js': 'var c\n',
}
const TOLERATED = {
  'eslint-suppressions.json': JSON.stringify({
    'a.js': { 'no-var': { count: 2 } },
    'b.js': { 'no-var': { count: 1 } },
  }),
  'config/eslint.seatbelt.tsv': '# kept by the tool\n"../a.js"\t"no-var"\t2\n"../b.js"\t"no-var"\t1\n',
}

test.skipIf(isWindows).each([
  ['eslint-suppressions.json', '', 'eslint'],
  ['config/eslint.seatbelt.tsv', 'my app/', 'eslint-my-app'],
])('%s becomes ratchets on the errors of the real ESLint', async (file, folder, name) => {
  const files = under(folder, { ...LINTED, [file]: TOLERATED[file] })
  const { repo, stdout } = await imported({ ...files, '.gitignore': 'node_modules\n' }, folder + file)
  expect(stdout).toContain('tolerates 3 errors')
  const { store, ratchets } = parse(repo.read('ratchet.yml'))
  expect([store, ratchets[name].per]).toEqual([undefined, ['file', 'rule']])
  symlinkSync(resolve('node_modules'), join(repo.dir, 'node_modules'))
  repo.write({ [folder + file]: null, [`${folder}c.js`]: 'debugger\n' })
  const env = { npm_config_offline: 'true', npm_config_update_notifier: 'false' }
  const { of } = await repo.check(['--all'], { env })
  expect(of[name]).toMatchObject({ outcome: 'pass', base: 3, value: 3, baseFrom: 'measured' })
  expect(of[`${name}-other-rules`]).toMatchObject({ outcome: 'fail', base: 0, value: 1 })
})

test.each([
  ['baseline.toml', '[[rule]]\nid = \n', 'baseline.toml:2: not valid TOML'],
  ['tests.toml', Buffer.from('[ratchet.regex.a]\nregex = "é"\n', 'latin1'), 'is not UTF-8'],
  ['pyproject.toml', '[project]\n', 'holds no rules in a format that can be imported'],
  ['eslint.seatbelt.tsv', '"a"\t"b"\t1\n<<<<<<< HEAD\n', 'eslint.seatbelt.tsv:2: expected'],
  ['eslint-suppressions.json', '{"a.js": {"x": {}}}', '"a.js.x.count" is missing'],
  ['eslint-suppressions.json', '{"a.js"', 'not valid JSON'],
])('a bad %s is refused with its cause, and nothing is written', async (path, text, cause) => {
  const { repo, code, stderr } = await imported({ [path]: text }, path)
  expect([code, stderr]).toEqual([2, expect.stringContaining(cause)])
  expect(repo.git('status', '--porcelain')).toBe('')
})

test("baseline's manifest is kept, its own file is not counted, and what misses the presets is listed", async () => {
  const manifest = '{"dependencies":{"moment":"2"}}'
  const toml = [
    '[baseline]\nexclude = ["gen/**"]\nextends = ["react"]\n',
    rule('dates', 'banned-dependency', 'packages = ["moment"]\nmanifest = "apps/web/package.json"'),
    rule('todo', 'ratchet', 'pattern = "TODO"\nmax_count = 1'),
  ].join('\n')
  const { repo, stdout } = await imported(
    { 'baseline.toml': toml, 'package.json': manifest, 'apps/web/package.json': manifest, 'a.txt': 'TODO' },
    'baseline.toml',
  )
  expect(await counts(repo)).toEqual({ dates: 1, todo: 1 })
  expect(stdout).toContain('exclude (gen/**), for the presets')
})
