import { describe, expect, test } from 'vitest'
import { LineHits } from '../../../src/measure/build/formats/line-hits.js'
import { findingsOf, refusalOf, valueOf } from '../../harness/read-report.js'
import { DIAGNOSTIC, ISSUE, pyright, sarif } from '../../harness/sample-reports.js'

const json = JSON.stringify

describe('a JSON report whose list is parsed in pieces', () => {
  // Each message holds what a search for the list's ends could take for them.
  const messages = Array.from({ length: 6000 }, (_, index) => `${index} ], "results": [{ \\" \\`)
  const REPORTS = {
    sarif: sarif({ results: messages.map((text) => ({ message: { text } })) }),
    eslint: json(messages.map((message) => ({ filePath: 'a.js', messages: [{ message, severity: 2 }] }))),
    codeclimate: json(messages.map((description) => ({ ...ISSUE, description }))),
    rdjson: json({ diagnostics: messages.map((message) => ({ ...DIAGNOSTIC, message })) }, null, 1),
    pyright: pyright(messages.map((message) => ({ file: 'a.py', severity: 'error', message }))),
  }

  describe.each(Object.entries(REPORTS))('%s', (format, text) => {
    test('gives every finding in order, also past a banner', async () => {
      for (const report of [text, `\n> app@1.0.0 lint\n> tool\n\n${text}\nDone in 1.20s.\n`])
        expect((await findingsOf(format, report)).map(({ message }) => message)).toEqual(messages)
    })

    test('is refused when it is cut short, or broken in a late piece', async () => {
      expect(await refusalOf(format, text.slice(0, -50_000))).toContain('the JSON is cut short')
      expect(await refusalOf(format, text.replace('"5990 ', 'x "5990 '))).toContain('the JSON is broken')
    })
  })

  test('a comma before the end of the list is refused, wherever the last piece starts', async () => {
    const text = `[${json({ ...ISSUE, description: 'x'.repeat(300_000) })},]`
    expect(await refusalOf('codeclimate', text)).toContain('the JSON is broken')
  })
})

test.each(['\n', '\r', '\0'])(
  'rdjson records that %j parts are not taken for one long document',
  async (mark) => {
    expect(await findingsOf('rdjson', [json(DIAGNOSTIC), json(DIAGNOSTIC)].join(mark))).toHaveLength(2)
  },
)

test('lines that ran are kept exactly, however far apart and however often they come', () => {
  const [hits, expected] = [new LineHits(), new Map()]
  const lines = [0, 1, 14, 15, 29, 30, 14, 1, 5000, 2 ** 30 - 1, 15, 0, 29]
  lines.forEach((line, index) => {
    hits.add(line, index % 3 === 0)
    expected.set(line, index % 3 === 0 || expected.get(line) === true)
  })
  expect(hits.toMap()).toEqual(expected)
  expect([hits.covered, hits.total]).toEqual([5, 8])
})

test.each([
  ['plain lines', 'DA:1,0\nDA:2,10\n'],
  ['CRLF', 'DA:1,0\r\nDA:2,10\r\n'],
  ['a checksum', 'DA:1,0,abc1\nDA:2,10,abc0\n'],
  ['counts that are not plain', 'DA:1,00\nDA:2,1e+21\n'],
  ['one line written in two ways', 'DA:1,0\nDA:2,0\n DA:2,0.5\n'],
  ['a line beyond the packed ones', 'DA:1,0\nDA:9999999999,0\nDA:9999999999,1\n'],
])('lcov with %s has one line of two covered', async (_, lines) => {
  expect(await valueOf('lcov', `SF:a.ts\n${lines}end_of_record\n`)).toBe(50)
})

test('a table is refused past the limit on rows', async () => {
  const rows = Array.from({ length: 100_001 }, (_, index) => `row${index},1\n`)
  expect(await refusalOf('csv', rows.join(''))).toContain('more rows than the limit of 100000')
  expect(await refusalOf('csv', rows.slice(1).join(''))).toBe('accepted as rows')
})
