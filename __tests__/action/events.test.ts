import { execFileSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { createServer, request } from 'node:http'
import { connect } from 'node:net'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { TOKEN } from '../harness/hub.js'
import { places } from '../harness/process.js'
import { LEGACY, rules, source } from '../harness/repo.js'
import { runAction } from '../harness/runner.js'
import { NO_COMMIT, World } from '../harness/world.js'

const start = (settings?) => World.create({ ...rules(LEGACY, settings), 'src/a.ts': source(10, [1, 2]) })
const outage = (line, send) => line.includes('/compare/') && send(404, { message: 'Not Found' })

describe('a pull request is compared with its true base', () => {
  test.each([
    ['the merge commit', 1, false],
    ['the merge commit in a full clone', 0, false],
    ['its head', 1, true],
    ['its head in a partly deepened clone', 2, true],
    ['its head in a full clone', 0, true],
  ])('main gains 3 matches after the branch point, and %s is checked out', async (_, depth, head) => {
    const world = await start()
    const pull = world.propose({ 'docs.md': 'one' })
    const own = world.dev.commit({ 'docs.md': 'two' })
    const main = world.dev.on('main').commit({ 'b.ts': source(3, [1, 2, 3], 'b') })
    const run = await world.review(pull, { at: head ? own : undefined, checkout: { depth } })
    expect(run.of.legacy).toMatchObject({ outcome: 'pass', delta: 0, value: head ? 2 : 5 })
    expect(run.json.base.sha).toBe(head ? pull.forkedAt : main)
    expect(new Set(world.hub.statuses.map(({ sha }) => sha))).toEqual(new Set([own]))
    expect(world.workspace.git('rev-parse', '--is-shallow-repository')).toBe(String(depth > 0))
  })

  test('git finds the merge base alone when the API cannot', async () => {
    const world = await start()
    const pull = world.propose({ 'b.ts': 'legacy()' })
    const own = world.dev.commit()
    world.dev.on('main').commit({ 'src/a.ts': '' })
    world.hub.fault = outage
    const run = await world.review(pull, { at: own })
    expect([run.json.base.sha, places(run.marks)]).toEqual([pull.forkedAt, ['b.ts:1']])
  })

  test('a head that has merged main is compared with what it merged', async () => {
    const world = await start()
    const pull = world.propose({ 'docs.md': '' })
    const main = world.dev.on('main').commit({ 'b.ts': 'legacy()' })
    world.dev.on(pull.branch).git('merge', '-q', '--no-edit', 'main')
    expect(await world.review(pull, { at: world.dev.head })).toMatchObject({
      outcome: 'pass',
      json: { base: { sha: main } },
    })
  })

  test('a target of release/1 is the base, not main', async () => {
    const world = await start()
    world.dev.on('release/1').commit({ 'src/a.ts': source(10, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]) })
    expect(
      (await world.review(world.propose({ 'docs.md': '' }, { target: 'release/1' }))).of.legacy,
    ).toMatchObject({ base: 10, delta: 0 })
  })

  test('a clean-up that lands meanwhile leaves a clean pull request green', async () => {
    const world = await start()
    const pull = world.propose({ 'docs.md': '' })
    await world.land({ 'src/a.ts': '' })
    expect((await world.review(pull)).of.legacy).toMatchObject({
      outcome: 'pass',
      value: 0,
      base: 0,
      baseFrom: 'status',
    })
    expect((await world.review(pull, { at: world.tip(pull.branch) })).of.legacy).toMatchObject({
      outcome: 'pass',
      value: 2,
      base: 2,
    })
  })

  test('a checkout of some other commit does not hide the change', async () => {
    const world = await start()
    const run = await world.review(world.propose({ 'b.ts': 'legacy()' }), { at: world.tip('main') })
    expect([run.outcome, run.json.warnings]).toEqual([
      'fail',
      [expect.stringContaining('The checkout is at')],
    ])
  })

  test('the "base" input overrides the event', async () => {
    const world = await start()
    const old = world.tip('main')
    world.dev.commit({ 'b.ts': 'legacy()' })
    expect(await world.review(world.propose({ 'docs.md': '' }), { inputs: { base: old } })).toMatchObject({
      outcome: 'fail',
      json: { base: { sha: old } },
    })
  })
})

describe("annotations carry the line numbers of the pull request's head", () => {
  test.each([
    ['shifted', { 'src/a.ts': `${source(5, [], 'top')}${source(10, [1, 2])}` }],
    ['renamed and shifted', { 'src/a.ts': null, 'lib/moved.ts': `// top\n${source(10, [1, 2])}` }],
  ])('when main %s the file', async (_, files) => {
    const world = await start()
    const pull = world.propose({ 'src/a.ts': source(10, [1, 2, 8]) })
    world.dev.on('main').commit(files)
    const run = await world.review(pull)
    expect(places(run.marks)).toEqual(['src/a.ts:8'])
    expect(run.summary).toContain(`/blob/${world.tip(pull.branch)}/src/a.ts#L8`)
  })
})

describe('a push', () => {
  test('to a trunk is compared with where the trunk was, fails once, and becomes the new base', async () => {
    const world = await start()
    await world.push()
    const before = world.tip('main')
    world.dev.commit({ 'b.ts': 'legacy()' })
    expect(await world.land({ 'docs.md': '' })).toMatchObject({
      outcome: 'fail',
      json: { base: { sha: before } },
    })
    expect((await world.land({ 'docs.md': 'more' })).of.legacy).toMatchObject({ outcome: 'pass', base: 3 })
  })

  test('to a trunk falls back on the first parent when "before" is absent or unreachable', async () => {
    const world = await start()
    const parent = world.dev.on('main').commit({ 'x.md': '' })
    world.dev.commit({ 'y.md': '' })
    for (const before of [NO_COMMIT, 'f'.repeat(40)]) {
      expect((await world.push('main', { before })).json.base.sha).toBe(parent)
    }
  })

  test('to another branch fails again when the second push adds nothing', async () => {
    const world = await start()
    expect((await world.land({ 'b.ts': 'legacy()' }, 'Add', { branch: 'dev' })).outcome).toBe('fail')
    expect((await world.land({ 'dev/docs.md': '' }, 'Docs', { branch: 'dev' })).outcome).toBe('fail')
  })

  test("to another branch is compared with its pull request's target, whose excuses count", async () => {
    const world = await start()
    const release = world.dev.on('release').commit({ 'r.ts': 'legacy()' })
    const pull = world.propose(
      { 'b.ts': 'legacy(1)' },
      { target: 'release', labels: ['ratchet-excuse:legacy'] },
    )
    expect(await world.push(pull.branch)).toMatchObject({
      json: { base: { sha: release } },
      of: { legacy: { outcome: 'excused', delta: 1 } },
    })
  })

  test('to a branch that "trunks" lists is a push to a trunk', async () => {
    const world = await start({ trunks: 'release/*' })
    await world.land({ 'b.ts': 'legacy()' }, 'Add', { branch: 'release/1' })
    expect((await world.land({ 'docs.md': '' }, 'Docs', { branch: 'release/1' })).outcome).toBe('pass')
  })

  test('that deletes a branch has nothing to do', async () => {
    const world = await start()
    const event = world.pushEvent()
    Object.assign(event.payload, { deleted: true, after: NO_COMMIT, head_commit: null })
    expect([(await world.run(event)).outcome, world.hub.requests]).toEqual(['pass', []])
  })
})

describe('with no base', () => {
  test.each([
    ['schedule', 'refs/heads/main'],
    ['workflow_dispatch', 'refs/heads/main'],
    ['push', 'refs/tags/v1'],
  ])('%s on %s measures and records, and limits still hold', async (name, ref) => {
    const world = await World.create(rules({ ...LEGACY, capped: { text: 'legacy(', max: 0 } }))
    const sha = world.dev.commit({ 'a.ts': 'legacy()' })
    world.dev.git('tag', '-f', 'v1')
    const run = await world.run(world.plainEvent(name, ref))
    expect([run.json.base, run.of.legacy.outcome, run.of.capped.outcome]).toEqual([null, 'pass', 'fail'])
    expect(world.hub.latest(sha)['ratchet/legacy'].description).toMatch(/^1 \[r1 1\|/)
  })

  test("a schedule leaves the commit's earlier failure standing", async () => {
    const world = await start()
    await world.land({ 'b.ts': 'legacy()' })
    expect((await world.run(world.plainEvent('schedule'))).outcome).toBe('pass')
    expect(world.hub.statuses).toHaveLength(4)
    expect(world.hub.states(world.tip('main'))).toEqual({ ratchet: 'failure', 'ratchet/legacy': 'failure' })
  })
})

test("a merge queue compares base_sha with head_sha, and posts on the queue's commit", async () => {
  const world = await start()
  const event = world.queueEvent(world.propose({ 'b.ts': 'legacy()' }))
  expect(await world.run(event)).toMatchObject({
    outcome: 'fail',
    json: { base: { sha: world.tip('main') } },
  })
  expect(world.hub.states(event.sha).ratchet).toBe('failure')
})

test.each(['pull_request_target', 'workflow_run'])('%s is refused, with what to use', async (name) => {
  const world = await start()
  const run = await world.run({ ...world.pushEvent(), name })
  expect([run.outcome, world.hub.requests]).toEqual(['error', []])
  expect(run.log).toContain('Use "on: pull_request"')
})

describe('whatever the checkout is like', () => {
  const guilty = async (options, world?) => {
    world ??= await start()
    const run = await world.review(world.propose({ 'src/a.ts': source(10, [1, 2, 6]) }), options)
    expect([run.of.legacy?.value, places(run.marks), run.json.warnings], run.log).toEqual([
      3,
      ['src/a.ts:6'],
      [],
    ])
    return world
  }

  test('the commit is measured, not what earlier steps wrote, and the checkout is left as it was', async () => {
    const state = (repo) => [
      repo.git('status', '--porcelain'),
      repo.git('for-each-ref'),
      repo.head,
      repo.read('.git/FETCH_HEAD'),
      repo.read('.git/config'),
    ]
    let before
    const world = await guilty({
      earlier: (repo) =>
        (before = state(
          repo.write({
            'src/a.ts': '',
            'built.ts': 'legacy()',
            'ratchet.yml': 'ratchets: {}',
            '.git/FETCH_HEAD': `${repo.head}\t\tan earlier fetch\n`,
          }),
        )),
    })
    expect(state(world.workspace)).toEqual(before)
  })

  test('unchanged files that an earlier step rewrote or removed are counted as committed', async () => {
    const world = await World.create({
      ...rules(LEGACY),
      'src/a.ts': source(10, [1]),
      'b.ts': 'legacy()',
      'c.ts': 'legacy()',
    })
    expect(
      (await world.push('main', { earlier: { 'b.ts': 'modern()', 'c.ts': null } })).of.legacy.value,
    ).toBe(3)
  })

  test('a sparse, private checkout gives the full count, with its missing files fetched in batches', async () => {
    const others = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`lib/${n}.ts`, `// ${n}`]))
    const world = await World.create({
      '.github/ratchet.yml': rules(LEGACY)['ratchet.yml'],
      ...others,
      'src/a.ts': source(10, [1, 2]),
    })
    await guilty({ checkout: { sparse: ['docs'], privately: true } }, world)
    expect(Number(/packs: (\d+)/.exec(world.workspace.git('count-objects', '-v'))[1])).toBeLessThan(12)
  })

  test('fetching the base brings only what the head lacks', async () => {
    const others = Object.fromEntries(Array.from({ length: 150 }, (_, n) => [`lib/${n}.ts`, `// ${n}`]))
    const world = await guilty(
      {},
      await World.create({ ...rules(LEGACY), ...others, 'src/a.ts': source(10, [1, 2]) }),
    )
    // Git keeps a fetch of a hundred objects or more as a pack.
    expect(world.workspace.git('count-objects', '-v')).toContain('packs: 1\n')
  })

  test('with "persist-credentials: false" the token fetches the base and is written nowhere', async () => {
    const world = await guilty({ checkout: { privately: true } })
    expect(world.workspace.read('.git/config')).not.toMatch(/extraheader|ghs_/i)
  })

  test("checkout's own credentials are used when it left them", async () => {
    const header = `AUTHORIZATION: Basic ${Buffer.from(`x-access-token:${TOKEN}`).toString('base64')}`
    await guilty({
      checkout: { privately: true },
      earlier: (repo) => repo.git('config', 'http.extraheader', header),
    })
  })

  test('"working-directory" names the checkout, or a folder in it', async () => {
    await guilty({ checkout: { path: 'app' }, inputs: { 'working-directory': 'app' } })
    await guilty({ inputs: { 'working-directory': 'src' } })
  })

  test.runIf(process.getuid?.() === 0)('the repository may belong to another user', async () => {
    await guilty({ earlier: (repo) => execFileSync('chown', ['-R', '1234', repo.dir]) })
  })

  test('commit ids may have 64 digits', async () => {
    await guilty(
      {},
      await World.create({ ...rules(LEGACY), 'src/a.ts': source(10, [1, 2]) }, '--object-format=sha256'),
    )
  })

  test('git attributes and settings hide nothing', async () => {
    const attributes = '*.ts -diff binary diff=hide filter=hide export-ignore\n'
    const world = await World.create({
      ...rules(LEGACY),
      '.gitattributes': attributes,
      'src/a.ts': source(10, [1, 2]),
    })
    const settings = {
      'diff.hide.textconv': 'true',
      'diff.external': 'true',
      'diff.renames': 'copies',
      'diff.noprefix': 'true',
      'color.ui': 'always',
      'core.abbrev': '4',
      'filter.hide.clean': 'true',
      'log.showSignature': 'true',
    }
    const earlier = (repo) => {
      for (const setting of Object.entries(settings)) repo.git('config', ...setting)
      repo.git(
        'replace',
        repo.git('rev-parse', 'HEAD:src/a.ts'),
        repo.git('rev-parse', 'HEAD:.gitattributes'),
      )
    }
    await guilty({ earlier }, world)
  })

  test('with no repository, limits and build ratchets work and other tree ratchets are errors', async () => {
    const ratchets = { ...LEGACY, capped: { text: 'legacy(', max: 5 }, size: { size: 'a.ts' } }
    const world = await World.create({ ...rules(ratchets), 'a.ts': 'legacy()' })
    await world.push()
    const earlier = (repo) => rmSync(join(repo.dir, '.git'), { recursive: true })
    const { of } = await world.review(world.propose({ 'a.ts': 'legacy(1)' }), { earlier })
    expect(of).toMatchObject({
      legacy: { outcome: 'error', value: null },
      capped: { outcome: 'pass', value: 1 },
      size: { outcome: 'fail', base: 8 },
    })
  })

  test('a base that cannot be fetched is an error that names the mend', async () => {
    const world = await start()
    const run = await world.review(world.propose({ 'docs.md': '' }), {
      earlier: (repo) => repo.git('remote', 'set-url', 'origin', join(repo.dir, 'gone')),
    })
    expect([run.outcome, world.hub.states(world.dev.head)]).toEqual(['error', { ratchet: 'error' }])
    expect(run.log).toContain('contents: read')
  })
})

describe('the API', () => {
  test("is found at an Enterprise server's addresses", async () => {
    const world = await World.create({ ...rules({ size: { size: 'ratchet.yml' } }) })
    const env = { GITHUB_API_URL: `${world.hub.url}/api/v3` }
    await world.push('main', { env })
    world.dev.commit()
    expect((await world.review(world.propose({ 'a.md': '' }), { env })).of.size.baseCommit.distance).toBe(1)
    expect(world.hub.requests).toContain('POST /api/graphql')
    expect(world.hub.requests.filter((line) => !line.includes(' /api/'))).toEqual([])
  })

  test("is reached through the runner's proxy", async () => {
    const world = await start()
    const { port } = new URL(world.hub.url)
    // Loopback addresses bypass a proxy, so the API goes by a name that only this proxy knows.
    const proxy = createServer((incoming, response) => {
      const { method, headers } = incoming
      const path = incoming.url.replace(/^http:\/\/[^/]+/, '')
      incoming.pipe(
        request({ host: '127.0.0.1', port, path, method, headers }, (answer) =>
          answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
        ),
      )
    }).on('connect', (_, socket) => {
      const upstream = connect(Number(port), '127.0.0.1', () => socket.write('HTTP/1.1 200 OK\r\n\r\n'))
      for (const end of [socket, upstream]) end.on('error', () => undefined)
      socket.pipe(upstream).pipe(socket)
    })
    await new Promise((done) => proxy.listen(0, '127.0.0.1', done))
    onTestFinished(() => void proxy.close())
    const env = {
      GITHUB_API_URL: 'http://api.localhost',
      http_proxy: `http://127.0.0.1:${proxy.address().port}`,
    }
    await world.push('main', { env })
    expect(world.hub.states(world.tip('main')).ratchet).toBe('success')
  })
})

test('an event file that is not JSON is an error with no stack', async () => {
  const world = await start()
  const run = await runAction(world.hub, world.dev.dir, { ...world.pushEvent(), payload: '{' })
  expect([run.code, run.commands.map(({ level }) => level)]).toEqual([1, ['error']])
  expect(run.log).not.toMatch(/^\s+at /m)
})
