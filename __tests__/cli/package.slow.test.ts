import { execFileSync } from 'node:child_process'
import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { basename, delimiter, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { shell } from '../harness/installed.js'
import { bundle, cleanEnv, isWindows, scratch } from '../harness/process.js'
import { Repo, rules } from '../harness/repo.js'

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
  for (const path of [
    'package.json',
    'package-lock.json',
    'README.md',
    'LICENSE',
    'action.yml',
    '.gitattributes',
    'src',
  ]) {
    cpSync(path, join(repo.dir, path), { recursive: true })
  }
  cpSync(bundle(), join(repo.dir, 'dist'), { recursive: true })
  repo.commit()
  return repo
}

const SOURCES = {
  'npm pack': (repo) => join(repo.dir, npm(repo.dir, 'pack', '--silent').trim()),
  'a git URL': (repo) => `git+${pathToFileURL(repo.dir)}`,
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
