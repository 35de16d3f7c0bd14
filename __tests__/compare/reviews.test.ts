import { expect, test } from 'vitest'
import { needsReviewer, writtenInReviews } from '../../src/compare/excuses.js'

const LINE = 'Ratchet-Excuse: legacy: the vendor needs it'
const by = (person, state, body = '') => ({ person, state, body })
const GIVEN = by('bob', 'APPROVED', `Fine.\r\n\r\n${LINE}`)

const read = (reviews, kinds = ['review']) =>
  writtenInReviews(reviews, { number: 7, author: 'ann' }, kinds).map(({ excuse }) => excuse)

test.each([
  ['alone', [GIVEN]],
  ['after their request for changes', [by('bob', 'CHANGES_REQUESTED'), GIVEN]],
  ['after their dismissed approval', [by('bob', 'DISMISSED'), GIVEN]],
  ['before their comment', [GIVEN, by('bob', 'COMMENTED')]],
  ['before their draft', [GIVEN, by('bob', 'PENDING', LINE)]],
  [
    "before Gitea's comment and request for a review",
    [GIVEN, by('bob', 'COMMENT'), by('bob', 'REQUEST_REVIEW')],
  ],
  ["before another's request for changes", [GIVEN, by('cat', 'CHANGES_REQUESTED')]],
])("a person's approval holds %s", (_, reviews) => {
  expect(read(reviews)).toEqual([
    { name: 'legacy', reason: 'the vendor needs it', source: "bob's review of pull request 7" },
  ])
})

test.each([
  ['a later approval without the line', [GIVEN, by('bob', 'APPROVED')], 'later review'],
  ['a request for changes', [GIVEN, by('bob', 'CHANGES_REQUESTED')], 'later review'],
  ["Gitea's request for changes", [GIVEN, by('bob', 'REQUEST_CHANGES')], 'later review'],
  ['a later review that was dismissed', [GIVEN, by('bob', 'DISMISSED')], 'later review'],
  ['its dismissal', [by('bob', 'DISMISSED', LINE)], 'was dismissed'],
  ['being a comment', [by('bob', 'APPROVED'), by('bob', 'COMMENTED', LINE)], 'no approval'],
  ['being a request for changes', [by('bob', 'CHANGES_REQUESTED', LINE)], 'no approval'],
  ["being the author's", [by('ann', 'APPROVED', LINE)], "author's own"],
  ["being nobody's", [by(null, 'APPROVED', LINE)], 'a bot or a deleted account'],
  ['being quoted', [by('bob', 'APPROVED', `> ${LINE}`)], 'is quoted'],
])('a review is no excuse for %s', (_, reviews, why) => {
  expect(read(reviews).map(({ flaw }) => flaw)).toEqual([expect.stringContaining(why)])
})

test("a person's newest excuse comes first, so that a refusal is about that one", () => {
  const again = by('bob', 'APPROVED', 'Ratchet-Excuse: legacy: until May')
  expect(read([GIVEN, again])).toMatchObject([
    { reason: 'until May', flaw: undefined },
    { flaw: expect.stringContaining('later') },
  ])
})

test('a review counts only where the configuration lists its kind', () => {
  expect(read([GIVEN], ['body'])[0].flaw).toContain('leaves out "review"')
})

test.each([
  [['review'], true],
  [['review', 'inline'], true],
  [['review', 'label'], false],
  [['inline'], false],
  [[], false],
])('with %j, needing a reviewer is %s', (kinds, needs) => {
  expect(needsReviewer(kinds)).toBe(needs)
})
