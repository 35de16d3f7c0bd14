import { appendFileSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { commit, configOf, generated, git, mainCorpus, write } from './corpus.js'
import { ratchetsOf, ripgrep, TEN } from './patterns.js'
import { agree, HOME, run } from './timing.js'

const CHANGED = 20

/** Just enough of GitHub on loopback: it keeps statuses, and knows one pull request with no excuse. */
async function api() {
  const statuses = new Map()
  const server = createServer(async (request, response) => {
    const [, kind, id, list] = /^\/repos\/org\/repo\/(\w+)\/([\w.]+)\/?(\w*)/.exec(request.url)
    const body = Buffer.concat(await request.toArray()).toString()
    if (kind === 'statuses') statuses.set(id, [JSON.parse(body), ...(statuses.get(id) ?? [])].slice(0, 50))
    const answer = list
      ? (list === 'statuses' && statuses.get(id)) || []
      : { number: 1, labels: [], base: { ref: 'main' } }
    response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(answer))
  })
  await new Promise((done) => server.listen(0, '127.0.0.1', done))
  return { server, url: `http://127.0.0.1:${server.address().port}` }
}

function eventEnv(url, name, sha, payload) {
  write(HOME, {
    'event.json': JSON.stringify({ repository: { default_branch: 'main' }, ...payload }),
    output: '',
    summary: '',
  })
  return {
    INPUT_TOKEN: 'token-for-the-benchmark',
    RUNNER_TEMP: HOME,
    GITHUB_API_URL: url,
    GITHUB_SERVER_URL: url,
    GITHUB_REPOSITORY: 'org/repo',
    GITHUB_EVENT_NAME: name,
    GITHUB_EVENT_PATH: join(HOME, 'event.json'),
    GITHUB_OUTPUT: join(HOME, 'output'),
    GITHUB_STEP_SUMMARY: join(HOME, 'summary'),
    GITHUB_SHA: sha,
    GITHUB_REF: name === 'push' ? 'refs/heads/main' : 'refs/pull/1/merge',
  }
}

export async function changes(bench) {
  const { folder: cwd, globs } = mainCorpus(bench)
  write(cwd, configOf(ratchetsOf(TEN, globs)))
  const base = commit(cwd)
  const rg = { command: ripgrep(TEN, globs), cwd }
  const { server, url } = await api()
  await run(bench.action, { cwd, env: eventEnv(url, 'push', base, {}) })

  const sources = git(cwd, 'grep', '-I', '-l', '-z', '-e', 'return', '--', ...globs)
    .split('\0')
    .slice(0, -1)
  const edited = new Set(
    Array.from({ length: CHANGED }, (_, n) => sources[Math.floor((n * sources.length) / CHANGED)]),
  )
  git(cwd, 'checkout', '--quiet', '-B', 'topic')
  for (const path of edited) appendFileSync(join(cwd, path), '/* TODO */\n')
  for (const args of [[], ['--changed']]) {
    await run(bench.check(), { cwd })
    const [yardstick, local] = await bench.race([rg, { command: bench.check(...args), cwd }])
    agree('new findings', JSON.parse(local.stdout).ratchets[0].new.length, edited.size)
    bench.report(
      `A repeated \`${['check', ...args].join(' ')}\`, ${edited.size} files changed`,
      local,
      yardstick,
      { ratio: 0.3 },
    )
  }

  const head = commit(cwd)
  const merge = git(cwd, 'commit-tree', 'HEAD^{tree}', '-p', base, '-p', head, '-m', 'Test merge')
  git(cwd, 'checkout', '--quiet', merge)
  const payload = { pull_request: { number: 1, head: { sha: head }, base: { ref: 'main' } } }
  const env = eventEnv(url, 'pull_request', merge, payload)
  const [yardstick, action] = await bench.race([rg, { command: bench.action, cwd, env }])
  server.close()
  const [first] = JSON.parse(/^\{.*/m.exec(readFileSync(join(HOME, 'output'), 'utf8'))[0]).ratchets
  agree('the action', `${first.delta} from ${first.baseFrom}`, `${edited.size} from status`)
  bench.report(`The action on a failing ${edited.size}-file pull request, totals stored`, action, yardstick, {
    ratio: 0.3,
  })

  const text = 'int main(void) {\n\tgoto out; /* TODO */\n}\n'.repeat(100)
  const small = generated({
    ...configOf(ratchetsOf(TEN, ['*.c'])),
    ...Object.fromEntries(Array.from({ length: 99 }, (_, n) => [`src/${n}.c`, text])),
  })
  write(small, { 'src/0.c': `${text}/* TODO */` })
  const commands = [[bench.node, '-e', '0'], bench.check(), bench.check('--no-cache')]
  const [start, repeated, counted] = await bench.race(
    commands.map((command) => ({ command, cwd: small })),
    31,
  )
  bench.report('`node -e 0`', start)
  bench.report('`check` on 100 files', repeated, start, { ratio: 3 })
  bench.report('`check --no-cache` on 100 files', counted, start)
}
