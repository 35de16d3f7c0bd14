import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { basename, delimiter, dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { project as installed, refused, shell, WORSE } from '../harness/installed.js'
import { bundle, cleanEnv, has, isWindows, places, scratch } from '../harness/process.js'
import { Repo, rules } from '../harness/repo.js'
import { World } from '../harness/world.js'

/** Offline and with an empty cache, so a package that needed anything else would fail to install. */
function npm(cwd, ...args) {
  const env = {
    ...cleanEnv,
    npm_config_cache: scratch(),
    npm_config_offline: 'true',
    npm_config_audit: 'false',
  }
  return execFileSync('npm', args, { cwd, env, shell: isWindows, stdio: 'pipe' }).toString()
}

/** This project as a release holds it, with the bundle under test as its dist/. */
function release() {
  const repo = Repo.create()
  const tracked = execFileSync('git', ['ls-files', '-z', '--', ':!dist'], { encoding: 'utf8' }).split('\0')
  for (const path of tracked.filter(existsSync)) cpSync(path, join(repo.dir, path))
  cpSync(bundle(), join(repo.dir, 'dist'), { recursive: true })
  repo.commit()
  return repo
}

/** What GitHub serves to a runner, and to npm for "github:". */
function archiveOf(repo) {
  const file = join(scratch(), 'archive.tar.gz')
  repo.git('archive', '--prefix=ratchet-action-1/', '-o', file, 'HEAD')
  return file
}

function unpacked(archive) {
  execFileSync('tar', ['-xzf', basename(archive)], { cwd: dirname(archive) })
  return join(dirname(archive), 'ratchet-action-1')
}

const SOURCES = {
  'npm pack': (repo) => join(repo.dir, npm(repo.dir, 'pack', '--silent').trim()),
  'a git URL': (repo) => `git+${pathToFileURL(repo.dir)}`,
  'git archive': archiveOf,
}

test.each(Object.keys(SOURCES))(
  'installed from %s, both commands check a project, with ast rules and presets',
  (source) => {
    const project = Repo.create({
      ...rules({ logs: { ast: 'console.log($$$ARGS)' } }, { extends: 'typescript' }),
      'package.json':
        '{ "scripts": { "short": "ratchet check --format json", "long": "ratchet-action check --format json" } }',
      '.gitignore': 'node_modules',
      'a.ts': 'console.log(\n  1,\n)\n// console.log(2)\n',
    })
    npm(project.dir, 'install', '--save-dev', SOURCES[source](release()))
    for (const script of ['short', 'long']) {
      const { outcome, ratchets } = JSON.parse(npm(project.dir, 'run', '--silent', script))
      expect([outcome, ratchets.find(({ name }) => name === 'logs').value, ratchets.length > 1]).toEqual([
        'pass',
        1,
        true,
      ])
    }
  },
)

describe('the archive', () => {
  test('is under 3.5 MB, and holds only what users run or copy', () => {
    const archive = archiveOf(release())
    expect(statSync(archive).size).toBeLessThan(3_500_000)
    const folder = unpacked(archive)
    expect(readdirSync(folder).sort()).toEqual([
      '.pre-commit-hooks.yaml',
      'LICENSE',
      'README.md',
      'action.yml',
      'dist',
      'package.json',
      'skills',
    ])
    const filesIn = (path) => readdirSync(path, { recursive: true }).sort()
    expect(filesIn(join(folder, 'dist'))).toEqual(filesIn(bundle()))
    expect(filesIn(join(folder, 'skills'))).toEqual(filesIn('skills'))
  })

  test('runs as the action, with ast rules and presets', async () => {
    const world = await World.create(
      rules({ logs: { ast: 'console.log($$$ARGS)' } }, { extends: 'typescript' }),
    )
    const pull = world.propose({ 'a.ts': 'console.log(1)\ndebugger\n' })
    const run = await world.review(pull, { from: unpacked(archiveOf(release())) })
    expect([run.outcome, places(run.marks).sort()]).toEqual(['fail', ['a.ts:1', 'a.ts:2']])
  })
})

test.skipIf(isWindows || !has('pre-commit'))('pre-commit, which clones a release, runs its hook', () => {
  const from = release()
  const repos = [{ repo: from.dir, rev: from.head, hooks: [{ id: 'ratchet-system' }] }]
  const repo = installed({ '.pre-commit-config.yaml': JSON.stringify({ repos }) }).write({ 'a.ts': WORSE })
  const env = { PRE_COMMIT_HOME: scratch() }
  expect(shell(repo, 'pre-commit install; git commit -a -m Worse', { env })).toMatchObject(refused)
})

/** Each block of the manual that installs the command, once. */
const INSTALLS = new Set(
  ['README.md', 'skills/ratchet/SKILL.md', ...readdirSync('docs').map((name) => `docs/${name}`)]
    .filter((page) => page.endsWith('.md'))
    .flatMap(
      (page) =>
        readFileSync(page, 'utf8').match(
          /(?:^echo .*\.npmrc\n)?npm install [^`\n]*ratchet-action[^`\n]*/gm,
        ) ?? [],
    ),
)
const NPMS = process.env.RATCHET_NPMS?.split(delimiter) ?? ['']

test
  .skipIf(isWindows)
  .each(NPMS.flatMap((folder) => [...INSTALLS].map((lines) => [basename(folder), lines, folder])))(
  'with npm %s, this installs the command: %j',
  (_, lines, folder) => {
    const [from, project, prefix, bin] = [
      release(),
      Repo.create({ 'package.json': '{}' }),
      scratch(),
      scratch(),
    ]
    from.git('tag', 'v1')
    if (lines.includes('.tgz')) npm(from.dir, 'pack', '--pack-destination', project.dir)
    if (folder) {
      symlinkSync(join(folder, 'bin/npm-cli.js'), join(bin, 'npm'))
      symlinkSync(process.env.RATCHET_NODE ?? process.execPath, join(bin, 'node'))
    }
    const env = {
      PATH: [bin, join(prefix, 'bin'), 'node_modules/.bin', process.env.PATH].join(delimiter),
      npm_config_prefix: prefix,
      npm_config_cache: scratch(),
      npm_config_offline: 'true',
      npm_config_audit: 'false',
    }
    const again = lines.includes('--save-dev') ? 'npm ci' : 'true'
    const line = `${lines.replace('github:org/ratchet-action', `git+${pathToFileURL(from.dir)}`)}\n${again}\nratchet --version`
    expect(shell(project, line, { env })).toMatchObject({
      code: 0,
      output: expect.stringMatching(/^1\.\d+\.\d+$/m),
    })
  },
)

test('the package holds only what runs, and the licences of what is bundled', () => {
  const [{ files }] = JSON.parse(npm(release().dir, 'pack', '--dry-run', '--json'))
  expect(
    files
      .map(({ path }) => path)
      .filter((path) => !path.startsWith('dist/'))
      .sort(),
  ).toEqual(['LICENSE', 'README.md', 'package.json'])
  const licences = readFileSync(bundle('licenses.txt'), 'utf8')
  for (const name of [
    '@actions/core',
    '@octokit/rest',
    'yaml',
    'fast-glob',
    '@ast-grep/wasm',
    'web-tree-sitter',
  ])
    expect(licences).toContain(name)
})

test('the licences of the parsers ship with them', () => {
  const licences = readFileSync(bundle('licenses.txt'), 'utf8')
  for (const name of ['@ast-grep/wasm', 'web-tree-sitter', 'tree-sitter-python'])
    expect(licences).toContain(name)
})
