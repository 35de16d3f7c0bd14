import { expect, test } from 'vitest'
import { RESULT_FORMATS } from '../../src/output/formats.js'
import { LEGACY, Repo, rules } from '../harness/repo.js'

const REASON = 'legacy: the vendor needs it'
const GITLAB = { GITLAB_CI: 'true', CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main' }

function failing(excuses = ['review']) {
  const repo = Repo.create({ ...rules(LEGACY, { excuses }), 'a.ts': 'legacy(1)\n' })
  repo.on('topic').commit({ 'b.ts': 'legacy(2)\n' })
  return repo
}

test.each(Object.keys(RESULT_FORMATS))('the format %s says whom to ask', async (format) => {
  const { code, stdout } = await failing().cli(['check', '--format', format])
  expect([code, stdout]).toEqual([1, expect.stringMatching(/ask (?:someone|a reviewer) who may push/)])
})

test('where only a review counts, --excuse still does, and RATCHET_EXCUSE outside CI', async () => {
  const repo = failing()
  const [variable, ci] = [{ RATCHET_EXCUSE: REASON }, { CI: 'true' }]
  expect((await repo.cli(['check'])).stdout).toContain('Only the action reads reviews')
  expect((await repo.check(['--excuse', REASON], { env: ci })).of.legacy.outcome).toBe('excused')
  expect((await repo.check([], { env: variable })).of.legacy.outcome).toBe('excused')
  const { legacy } = (await repo.check([], { env: { ...variable, ...ci } })).of
  expect([legacy.outcome, legacy.warnings[0]]).toEqual(['fail', expect.stringContaining('not count in CI')])
  const { of } = await failing(['label']).check([], { env: { ...variable, ...ci } })
  expect(of.legacy.outcome).toBe('excused')
})

test('on GitLab, a description is refused and no review is advised', async () => {
  const env = { ...GITLAB, CI_MERGE_REQUEST_DESCRIPTION: `Ratchet-Excuse: ${REASON}` }
  const { code, stdout } = await failing().cli(['check'], { env })
  expect([code, stdout]).toEqual([1, expect.stringContaining('leaves out "body"')])
  expect(stdout).toContain('accepts no excuse that this run can read')
  expect(stdout).not.toContain('who may push')
})
