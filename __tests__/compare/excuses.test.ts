import { expect, test } from 'vitest'
import { excuseFor, excusesOfCommits, givenExcuses, isPlaceholder } from '../../src/compare/excuses.js'
import { RESULT_FORMATS } from '../../src/output/formats.js'
import { LEGACY, Repo, rules } from '../harness/repo.js'

const LINE = 'Ratchet-Excuse: legacy: why this is needed'

function reasonsOf(text) {
  const read = [excusesOfCommits([{ sha: '', message: text }], ['trailer']), givenExcuses(text, '--excuse')]
  return read.map((excuses) => excuseFor(excuses, ['legacy'])?.reason)
}

test.each([
  LINE,
  `> ${LINE}`,
  `* ${LINE} (#12)`,
  `\`${LINE}\``,
  `\`\`\`text\n${LINE}\n\`\`\``,
  `${LINE}</failure>`,
  `${LINE}<br>`,
  `${LINE}&#10;`,
  `${LINE}".`,
  `${LINE}\x1b[0m`,
  `${LINE}%0AMore`,
  `${LINE}\\n\\n1 ratchet failed.`,
  `${LINE}  1 of 2 ratchets failed.`,
  LINE.replace(' needed', '\nneeded'),
  'Ratchet-Excuse: legacy: Why&nbsp;this&#32;is needed.',
  'Ratchet-Excuse: legacy: <reason>',
  'ratchet-excuse:legacy',
])('%j is no excuse', (text) => {
  expect(reasonsOf(text)).toEqual([undefined, undefined])
})

test.each(['why this is needed: the vendor streams', 'see #12', '(#12)', '旧接口', 'reasons of speed'])(
  '%j is a reason, after a pasted placeholder too',
  (reason) => {
    expect(reasonsOf(`${LINE}\nRatchet-Excuse: legacy: ${reason}`)).toEqual([reason, reason])
  },
)

test("a line of the ratchet's own advice is no reason", () => {
  const [excuse] = givenExcuses('legacy: link the ticket', '--excuse')
  expect(isPlaceholder(excuse, 'Ask first, then write\nRatchet-Excuse: legacy: link the ticket')).toBe(true)
})

test('no output excuses its failure when pasted back, and the report says why', async () => {
  const repo = Repo.create(rules(LEGACY)).on('topic').write({ 'a.ts': 'legacy()' })
  const runs = Object.keys(RESULT_FORMATS).map((format) => repo.cli(['check', '--format', format]))
  const pasted = (await Promise.all(runs)).map(({ stdout }) => stdout).join('\n')
  repo.commit({}, pasted)
  const { legacy } = (await repo.check([`--excuse=${pasted}`], { env: { RATCHET_EXCUSE: pasted } })).of
  expect(legacy.outcome).toBe('fail')
  expect(legacy.warnings).toEqual(Array(3).fill(expect.stringContaining('placeholder, which is no reason')))
})
