import { describe, expect, test } from 'vitest'
import { FORMATS } from '../../../src/model/formats.js'
import { findingsOf, read, refusalOf, valueOf } from '../../harness/read-report.js'
import { CHECKSTYLE, ESLINT, JUNIT, SAMPLES } from '../../harness/sample-reports.js'

const LINE_FORMATS = ['tsc', 'gnu', 'lines']

describe.each(SAMPLES)('%s (sample %#)', (format, text) => {
  test('refuses every other format and names the report', async () => {
    for (const [other, foreign] of SAMPLES) {
      // tsc's lines are one of the shapes that gnu reads.
      if (other !== format && !(format === 'gnu' && other === 'tsc'))
        expect(await refusalOf(format, foreign), other).toMatch(/^report-1: .+; .+/)
    }
  })

  test("reads past a package manager's banners", async () => {
    const noisy = `\n> app@1.0.0 check\n> tool --out <report> && true\n\n${text}\nDone in 1.20s.\n`
    const withoutText = (contents) => JSON.stringify(contents, (key, value) => (key === 'text' ? '' : value))
    expect(withoutText(await read(format, noisy, { exitCode: 0 }))).toBe(
      withoutText(await read(format, text)),
    )
  })

  test('refuses output that ends in a crash', async () => {
    const crashed = `${text}\nTypeError: x is undefined\n    at run (/app/tool.js:10:5)\n`
    expect(await refusalOf(format, crashed, { exitCode: 1 })).toMatch(/^report-1: /)
  })

  test.skipIf([...LINE_FORMATS, 'csv', 'gocover'].includes(format))(
    'refuses a cut at any point',
    async () => {
      for (let length = 0; length < text.trimEnd().length; length++) {
        expect(await refusalOf(format, text.slice(0, length)), `${length}`).toMatch(/^report-1: /)
      }
    },
  )
})

test.each(Object.keys(FORMATS))(
  'an empty report is no findings to a line format, else an error: %s',
  async (format) => {
    if (LINE_FORMATS.includes(format)) expect(await findingsOf(format, ' \n')).toEqual([])
    else expect(await refusalOf(format, ' \n')).toContain('report-1: the report is empty')
  },
)

test.each(LINE_FORMATS)(
  '%s refuses JSON, XML, binary data and a missing tool, even on exit 0',
  async (format) => {
    for (const text of [ESLINT, '[]', '{\n  "a": 1\n}', CHECKSTYLE, 'PK\0\0', 'sh: 1: lint: not found\n']) {
      expect(await refusalOf(format, text, { exitCode: 0 }), text).toMatch(/^report-1: /)
    }
  },
)

test('two documents in one report are refused, even when the second is cut short', async () => {
  expect(await refusalOf('eslint', `${ESLINT}\n${ESLINT}`)).toContain('more JSON')
  expect(await refusalOf('junit', JUNIT + JUNIT)).toContain('broken')
  expect(await refusalOf('junit', JUNIT + JUNIT.slice(0, 60))).toContain('broken')
})

test.each([
  ['junit', '<testsuite><testcase><![CDATA[x</testcase></testsuite>\n', 'never closes'],
  ['eslint', '[{"filePath":"a"b","messages":[]}]\n', 'is broken'],
  ['cargo', `{"reason":"compiler-mess\n{"reason":"build-finished","success":true}\n`, 'record 1 is broken'],
  ['lcov', 'SF:a\nDA:x\nend_of_record\n', 'malformed'],
  ['gocover', 'mode: set\na.go:1.1,2\na.go:1.1,2.2 1 1\n', 'no block'],
  ['csv', '"a,1\nb,2\nc,3\n', 'is broken'],
])('a whole but damaged report of %s is not called cut short', async (format, text, cause) => {
  expect(await refusalOf(format, text)).toContain(cause)
})

test.each(['a&b', '&#', 'x &nbsp; y', 'a && b;', 'a[b[0]]>1'])(
  'XML may hold the unescaped text %j',
  async (text) => {
    const xml = `<testsuite><testcase name="${text}">${text}</testcase><testcase name="&lt;"/></testsuite>`
    expect(await valueOf('junit', xml, { metric: 'tests' })).toBe(2)
  },
)

test('an entity that the document declares is not expanded', async () => {
  const text =
    '<!DOCTYPE checkstyle [<!ENTITY e "<error line=\'1\'/>">]>\n<checkstyle><file>&e;</file></checkstyle>'
  expect(await refusalOf('checkstyle', text)).toMatch(/line 2 .*never expanded/)
})

test("control codes in a test's output do not spoil the report", async () => {
  const text = '<testsuite><testcase><failure>\u0008&#27;[31m</failure></testcase></testsuite>'
  expect(await valueOf('junit', text, { metric: 'failures' })).toBe(1)
})
