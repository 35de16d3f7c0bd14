import { expect, test } from 'vitest'
import { excerpt } from '../harness/excerpt.js'
import { BY_BOB, LINE, ONLY_REVIEW, proposed } from '../harness/reviews.js'

const SIZE = { legacy: { size: '*.ts' } }
const failing = (words) => ({
  outcome: 'fail',
  warnings: expect.arrayContaining([expect.stringMatching(words)]),
})
const reviewReads = (hub) => hub.requests.filter((line) => /reviews$|permission$/.test(line))

test.each(['admin', 'maintain', 'releaser'])('the role %s may excuse, also after editing', async (role) => {
  const { world, hub, pull, approve } = await proposed()
  hub.roles.bob = role
  approve().editor = 'bob'
  expect((await world.review(pull)).of.legacy).toMatchObject(BY_BOB)
})

test.each(['merge', 'rebase'])('an approval of several commits holds after a %s', async (how) => {
  const { world, pull, approve } = await proposed(ONLY_REVIEW)
  for (const name of ['x', 'y']) world.dev.commit({ [`${name}.md`]: '' })
  approve()
  expect((await world.run(world.queueEvent(pull, undefined, how))).of.legacy).toMatchObject(BY_BOB)
  world.merge(pull, how)
  expect((await world.push()).of.legacy).toMatchObject(BY_BOB)
  expect((await world.land({ 'c.ts': 'legacy(3)' })).of.legacy.outcome).toBe('fail')
})

test("on the trunk, the author's approval is none, and one given after the merge mends the run", async () => {
  const { world, hub, pull, approve } = await proposed(ONLY_REVIEW)
  for (const name of ['x', 'y']) world.dev.commit({ [`${name}.md`]: '' })
  hub.roles.ann = 'admin'
  world.merge(pull)
  const event = world.pushEvent()
  approve('bob', 'Looks good')
  expect([(await world.run(event)).outcome, reviewReads(hub)]).toEqual(['fail', []])
  approve('ann')
  expect((await world.run(event)).of.legacy).toMatchObject(failing("author's own"))
  approve()
  expect((await world.run(event)).of.legacy).toMatchObject(BY_BOB)
})

test('the approval of an unmeasured change counts, in the queue and once merged', async () => {
  const { world, pull, approve } = await proposed(ONLY_REVIEW, {}, SIZE)
  await world.run(world.plainEvent('push'))
  approve()
  const next = world.propose({ 'x.md': '' })
  const ahead = world.queueEvent(pull, undefined, 'rebase')
  expect((await world.run(world.queueEvent(next, ahead.sha))).of.legacy).toMatchObject(BY_BOB)
  world.merge(pull, 'squash')
  expect((await world.review(next)).of.legacy).toMatchObject(BY_BOB)
})

test("an entry's approval covers its own rise in the queue, and not the next one's", async () => {
  const { world, pull, approve } = await proposed(ONLY_REVIEW)
  approve()
  const { sha } = world.queueEvent(pull)
  const behind = async (files) => (await world.run(world.queueEvent(world.propose(files), sha))).outcome
  expect([await behind({ 'x.md': '' }), await behind({ 'c.ts': 'legacy(3)' })]).toEqual(['pass', 'fail'])
})

test("a stacked change cannot use its squashed parent's approval", async () => {
  const { world, pull, approve } = await proposed(ONLY_REVIEW)
  approve()
  const child = world.propose({ 'c.ts': 'legacy(3)\n' }, { target: pull.branch })
  const commits = [world.tip(pull.branch)]
  Object.assign(pull, { mergedAs: world.merge(pull, 'squash'), commits })
  child.target = 'main'
  expect((await world.review(child)).of.legacy).toMatchObject(failing("bob's review.* already landed"))
})

test('a run that a review starts follows its submission, edit and dismissal', async () => {
  const { world, hub, pull, approve } = await proposed(ONLY_REVIEW)
  const event = world.reviewEvent(pull)
  await world.run(event)
  const example = excerpt('webhooks').pull_request_review
  const { number, head, base, state } = event.payload.pull_request
  const after = async (action) => {
    const payload = {
      ...example,
      action,
      repository: event.payload.repository,
      pull_request: { ...example.pull_request, number, head, base, state },
    }
    const { outcome } = await world.run({ ...event, name: 'pull_request_review', payload })
    return [outcome, ...Object.values(hub.states(head.sha))]
  }
  const [red, green] = [
    ['fail', 'failure', 'failure'],
    ['pass', 'success', 'success'],
  ]
  const review = approve()
  expect(await after('submitted')).toEqual(green)
  review.body = 'Fine'
  expect(await after('edited')).toEqual(red)
  review.body = LINE
  expect(await after('edited')).toEqual(green)
  review.state = 'DISMISSED'
  expect(await after('dismissed')).toEqual(red)
})

test("a fork's read-only token is enough", async () => {
  const { world, hub, pull, approve } = await proposed(ONLY_REVIEW)
  hub.permissions.statuses = 'read'
  approve()
  expect((await world.review(pull)).of.legacy).toMatchObject(BY_BOB)
})

test.each([
  [/reviews$/, 403, 'Resource not accessible by integration', 'pull-requests: read'],
  [/permission$/, 403, 'Must have push access to view collaborator permission.', 'metadata: read'],
  [/permission$/, 404, 'Not Found', 'metadata: read'],
  [/permission$/, 502, 'Bad Gateway', 're-run the job'],
  [/graphql$/, 403, 'Resource not accessible by integration', 'pull-requests: read'],
])('when %s answers %i, the ratchet stays failed and says so', async (route, status, message, mend) => {
  const { world, hub, pull, approve } = await proposed()
  approve()
  hub.fault = (line, send) => route.test(line) && send(status, { message })
  expect((await world.review(pull)).of.legacy).toMatchObject(failing(`look-up failed[^]*${mend}`))
})

test('reviews are not read while a cheaper excuse holds', async () => {
  const { world, hub, pull, approve } = await proposed({}, { body: LINE })
  approve()
  expect([(await world.review(pull)).outcome, reviewReads(hub)]).toEqual(['pass', []])
  world.merge(pull, 'squash')
  expect([(await world.push()).outcome, reviewReads(hub)]).toEqual(['pass', []])
})

test('where reviews are switched off, one is read only to say so', async () => {
  const { world, hub, pull, approve } = await proposed({ excuses: ['body'] })
  approve()
  expect((await world.review(pull)).of.legacy).toMatchObject(failing('leaves out "review"'))
  expect(reviewReads(hub)).toEqual(['GET /repos/org/repo/pulls/1/reviews'])
})

test('on Gitea, an official approval holds until it is dismissed or a later page ends it', async () => {
  const { world, hub, pull, approve } = await proposed(ONLY_REVIEW)
  const judged = async () =>
    (await world.push(pull.branch, { env: { GITHUB_API_URL: `${hub.url}/api/v1` } })).of.legacy
  approve('stranger')
  expect(await judged()).toMatchObject(failing('may not push'))
  const review = approve()
  hub.addReview(pull, 'cat', 'PENDING')
  for (let n = 0; n < 40; n++) hub.addReview(pull, 'bob', 'COMMENTED')
  expect(await judged()).toMatchObject(BY_BOB)
  review.state = 'DISMISSED'
  expect(await judged()).toMatchObject(failing('was dismissed'))
  review.state = 'APPROVED'
  hub.addReview(pull, 'bob', 'CHANGES_REQUESTED')
  expect(await judged()).toMatchObject(failing('later review'))
})
