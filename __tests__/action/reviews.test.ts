import { expect, test } from 'vitest'
import { LEGACY, rules } from '../harness/repo.js'
import { BY_BOB, LINE, ONLY_REVIEW, proposed } from '../harness/reviews.js'

const asked = (hub) => hub.requests.flatMap((line) => /collaborators\/(.+)\/permission/.exec(line)?.[1] ?? [])

test("with only reviews, the author's own excuses are refused, and a re-run sees the approval", async () => {
  const own = { message: `Add\n\n${LINE}`, body: LINE, labels: ['ratchet-excuse:legacy'] }
  const { world, hub, pull, approve } = await proposed(ONLY_REVIEW, own)
  world.dev.commit({ ...rules(LEGACY), 'b.ts': 'legacy(2) // ratchet-allow legacy: mine\n' })
  const event = world.reviewEvent(pull)
  const refused = await world.run(event)
  expect(refused.of.legacy.outcome).toBe('fail')
  for (const kind of ['trailer', 'body', 'label', 'inline'])
    expect(refused.of.legacy.warnings.join()).toContain(`leaves out "${kind}"`)
  for (const text of [refused.summary, refused.marks[0].message])
    expect(text).toMatch(/ask a reviewer who may push[^]*Ratchet-Excuse: legacy: why this is needed/)

  // The quoted allowance would be told of as a near miss.
  const review = approve('bob', refused.summary.replace('ratchet-allow', ''))
  expect((await world.run(event)).of.legacy.warnings.join()).toMatch(/bob's review.* only the placeholder/)
  expect(asked(hub)).toEqual([])
  review.body = review.body.replace('why this is needed', 'the vendor needs it')
  const excused = await world.run(event)
  expect(excused.of.legacy).toMatchObject({ ...BY_BOB, warnings: [expect.stringContaining('"inline"')] })
  expect(excused.summary).toMatch(/Excused.*bob.*the vendor needs it/)
})

test('only a person who may push counts, and only those who gave this excuse are asked about', async () => {
  const { world, hub, pull, approve } = await proposed()
  Object.assign(hub.roles, { ann: 'admin', tia: 'triage', doc: 'write-docs', eve: 'write' })
  for (const login of ['stranger', 'tia', 'doc', 'Copilot', 'ann', 'github-actions[bot]', null])
    approve(login)
  approve('bob', 'Looks good')
  approve('eve').editor = 'ann'
  const { legacy } = (await world.review(pull)).of
  expect(legacy.outcome).toBe('fail')
  expect(legacy.warnings).toEqual(
    [
      /eve's review.* ann edited that review/,
      /a review.* a bot or a deleted account/,
      /ann's review.* the author's own/,
      ...['Copilot', 'doc', 'tia', 'stranger'].map((login) => `${login}'s review.* may not push`),
    ].map((words) => expect.stringMatching(words)),
  )
  expect(asked(hub)).toEqual(['eve', 'Copilot', 'doc', 'tia', 'stranger'])
})

test('an approval past the first page holds in review, in the queue and on the trunk', async () => {
  const { world, hub, pull, approve } = await proposed(ONLY_REVIEW)
  for (let n = 0; n < 100; n++) hub.addReview(pull, 'cat', 'COMMENTED')
  approve()
  expect((await world.review(pull)).of.legacy).toMatchObject(BY_BOB)
  expect((await world.run(world.queueEvent(pull))).of.legacy).toMatchObject(BY_BOB)
  world.merge(pull, 'squash')
  expect((await world.push()).of.legacy).toMatchObject(BY_BOB)
})
