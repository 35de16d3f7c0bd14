import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { Repo } from '../harness/repo.js'
import { workflowFlaws } from '../harness/workflow.js'
import { World } from '../harness/world.js'

const WORKFLOW = '.github/workflows/ratchet.yml'
const DEBT = { 'src/a.ts': 'let a: any\n' }

test('init writes rules and a workflow that pass at once, locally and in their own pull request', async () => {
  const world = await World.create(DEBT)
  const { dev } = world
  const run = await dev.cli(['init'], { cwd: 'src' })
  expect(run.code, run.stderr).toBe(0)
  expect(run.stdout).toContain('Wrote ratchet.yml, with these presets: typescript, shortcuts, checks.')
  expect(dev.read('ratchet.yml')).toMatch(
    /^# yaml-language-server: \$schema=https:.*\/v1\/ratchet\.schema\.json\n/,
  )
  const checked = await dev.check()
  expect(checked.code).toBe(0)
  expect(checked.json.ratchets.some(({ value }) => value === 1)).toBe(true)
  expect((await world.review(world.propose({}))).outcome).toBe('pass')
})

test("the workflow satisfies GitHub's parser, with this repository's triggers and permissions", async () => {
  const repo = Repo.create(DEBT)
  await repo.cli(['init'])
  expect(await workflowFlaws(repo.read(WORKFLOW))).toEqual([])
  const [written, own] = [repo.read(WORKFLOW), readFileSync(WORKFLOW, 'utf8')].map((text) => parse(text))
  expect(written.on).toEqual(own.on)
  expect(written.permissions).toEqual({ contents: 'read', statuses: 'write', 'pull-requests': 'read' })
  expect(written.jobs.ratchets.steps.at(-1)).toEqual({ uses: 'org/ratchet-action@v1' })
})

test("the workflow follows the remote's default branch, whatever is checked out", async () => {
  const origin = Repo.create(DEBT).on('1.0')
  const clone = new Repo()
  clone.git('clone', '-q', origin.dir, '.')
  await clone.on('topic').cli(['init'])
  expect(parse(clone.read(WORKFLOW)).on.push.branches).toEqual(['1.0'])
})

test('init picks presets by the languages and frameworks for the packages that use them', async () => {
  const manifest = { dependencies: { next: '1', react: '1' }, devDependencies: { tailwindcss: '1' } }
  const repo = Repo.create({
    'web/package.json': JSON.stringify(manifest),
    'web/a.tsx': '',
    'api/b.py': '',
    'examples/shop/package.json': JSON.stringify(manifest),
    'examples/cli/main.go': '',
    'other/package.json': '{{ not JSON }}',
  })
  await repo.cli(['init'])
  const frameworks = ['react', 'nextjs', 'tailwind'].map((use) => ({ use, in: ['web'] }))
  expect(parse(repo.read('ratchet.yml')).extends).toEqual([
    'typescript',
    'python',
    ...frameworks,
    'shortcuts',
    'checks',
  ])
  expect((await repo.cli(['add', 'todo', '--text', 'TODO'])).code).toBe(0)
  expect((await repo.check()).code).toBe(0)
})

test('init works with no commit, no remote and no known language', async () => {
  const repo = Repo.create().write({ 'notes.txt': 'hello\n' })
  repo.git('symbolic-ref', 'HEAD', 'refs/heads/stable')
  const run = await repo.cli(['init'])
  expect(run.stdout).toContain('guards nothing until you add a rule')
  expect(parse(repo.read(WORKFLOW)).on.push.branches).toEqual(['stable'])
  expect((await repo.check()).code).toBe(0)
})

test('init overwrites nothing, under any of the names', async () => {
  const files = {
    '.github/ratchet.yaml': 'ratchets: [broken\n',
    '.github/workflows/ci.yml': 'jobs:\n  a:\n    steps:\n      - uses: org/ratchet-action@v1\n',
  }
  const repo = Repo.create({ ...DEBT, ...files })
  const run = await repo.cli(['init'])
  expect(run).toMatchObject({
    code: 0,
    stdout: 'Kept .github/ratchet.yaml as it is.\nKept .github/workflows/ci.yml as it is.\n',
  })
  expect(repo.git('status', '--porcelain')).toBe('')
})

test('init writes the one file that is missing', async () => {
  const repo = Repo.create({ ...DEBT, [WORKFLOW]: '# mine\n' })
  await repo.cli(['init'])
  expect(repo.git('status', '--porcelain')).toBe('?? ratchet.yml')
})

test('the workflow may write contents only when the configuration stores in notes', async () => {
  const repo = Repo.create({ 'ratchet.yml': 'store: [statuses, notes]\n' })
  await repo.cli(['init'])
  expect(parse(repo.read(WORKFLOW)).permissions.contents).toBe('write')
})

test('init says so when work under way adds findings, and its own files still pass', async () => {
  const repo = Repo.create(DEBT).write({ 'src/b.ts': 'let b: any\n' })
  const run = await repo.cli(['init'])
  expect(run.code).toBe(0)
  expect(run.stdout).toMatch(/Your work that is not on main yet adds findings to typescript\//)
  repo.git('add', 'ratchet.yml', join('.github', 'workflows'))
  expect((await repo.check(['--staged'])).code).toBe(0)
})

test("other people's code and fixtures call for no preset", async () => {
  const others = { 'vendor/a.go': '', 'test/fixtures/package.json': '{"dependencies":{"react":"1"}}' }
  const { stdout } = await Repo.create({ ...DEBT, ...others }).cli(['init'])
  expect(stdout).toContain('with these presets: typescript, shortcuts, checks.')
})
