import { expect, test } from 'vitest'
import {
  excuseFor,
  excusesOfCommits,
  givenExcuses,
  isPlaceholder,
  writtenInCommit,
  writtenInRequest,
} from '../../src/compare/excuses.js'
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
  'Ratchet-Excuse: legacy: <explain the need>',
  'Ratchet-Excuse: legacy: _[your reason]_',
  'Ratchet-Excuse: legacy: ...',
  'Ratchet-Excuse: legacy: TODO',
])('%j is no excuse', (text) => {
  expect(reasonsOf(text)).toEqual([undefined, undefined])
})

test.each([
  'why this is needed: the vendor streams',
  'see #12',
  '(#12)',
  '旧接口',
  'reasons of speed',
  '[JIRA-12]',
  '<the vendor streams>',
])('%j is a reason, after a pasted placeholder too', (reason) => {
  expect(reasonsOf(`${LINE}\nRatchet-Excuse: legacy: ${reason}`)).toEqual([reason, reason])
})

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

const GOOD = 'Ratchet-Excuse: legacy: it streams'
const written = (message) => writtenInCommit({ sha: '', message }, ['trailer'])

test.each([
  `**${GOOD}**`,
  `_${GOOD}_`,
  '**Ratchet-Excuse:** legacy: it streams',
  '**Ratchet-Excuse**: legacy: it streams',
  '**Ratchet-Excuse: legacy:** it streams',
  '__Ratchet-Excuse: legacy__: it streams',
  'Ratchet-Excuse: `legacy`: it streams',
  'Ratchet-Excuse: **legacy**: it streams',
  'Ratchet-Excuse: "legacy": it streams',
  'Ratchet-Excuse: todo, legacy: it streams',
  'ratchet-excuse:LEGACY:it streams',
  `1. ${GOOD}`,
  `12) **${GOOD}**\r\n`,
  `+ ${GOOD}`,
  `  * - [x] \`${GOOD}\``,
  `\`\`\`${GOOD}\`\`\``,
  `\`\`\`\ncode <!--\n\`\`\`\n${GOOD}`,
  `a.ts:1 error\n  ~~~~~\n\n${GOOD}`,
  `${GOOD} <!-- say why -->`,
])('%j is an excuse', (text) => {
  expect(reasonsOf(text)[0]).toBe('it streams')
})

test.each([
  ['Ratchet-Excuse: legacy', 'has no reason'],
  ['**Ratchet-Excuse: legacy:**', 'has no reason'],
  ['Ratchet-Excuse: legacy - it streams', 'has no reason'],
  ['Ratchet-Excuse: legacy:\n  it streams', 'has no reason'],
  ['Ratchet-Excuse: legacy: <!-- say why -->', 'has no reason'],
  ...[
    'Ratchet-Excuses:',
    'Rachet-Excuse:',
    'Ratchet Excuse:',
    'RATCHET_EXCUSE:',
    'RatchetExcuse:',
    'Ratchet-Excuse',
    'Ratchet-Allow:',
    'Excuse:',
    '- **Excuse:**',
    'Ratchet\u2011Excuse:',
    'Ratchet\u2013Excuse:',
  ].map((key) => [`${key} legacy: it streams`, 'must start with']),
  ...['> ', '- [ ] ', '~~', '## ', 'Note: '].map((lead) => [lead + GOOD, 'a line of its own']),
  ...[
    `\`\`\`\n${GOOD}\n\`\`\``,
    `~~~text\r\n${GOOD}\r\n~~~\r\n`,
    `\`\`\`\`md\n\`\`\`\n${GOOD}\n\`\`\`\n\`\`\`\``,
    `- \`\`\`\n  ${GOOD}\n  \`\`\``,
    `\`\`\`\n${GOOD}`,
    `<pre>\n${GOOD}\n</pre>`,
    `<!-- ${GOOD} -->`,
  ].map((text) => [text, 'as examples do']),
])('%j is a near miss that %s', (text, flaw) => {
  expect(reasonsOf(text)[0]).toBeUndefined()
  expect(written(text)).toMatchObject([{ flaw: expect.stringContaining(flaw) }])
})

test.each([
  'Explain how a ratchet excuses a rise',
  'Mention Ratchet-Excuse in the guide',
  'Ratchet config: add a rule',
  'Excuse: the build was late',
  'My excuse: time: there was none',
  '<!--\nRatchet-Excuse: NAME: reason\n-->',
])('%j is no attempt at an excuse', (text) => {
  expect(written(text)).toEqual([])
})

test.each(['ratchet-excuse', 'ratchet-excuse/legacy', 'ratchet_excuse:legacy', 'rachet-excuse:legacy'])(
  'the label %s is a near miss',
  (label) => {
    const found = writtenInRequest({ called: '', body: '', labels: ['bug', 'ratchets', label] }, ['label'])
    expect(found).toMatchObject([{ flaw: expect.stringContaining('must read "ratchet-excuse:NAME"') }])
  },
)
