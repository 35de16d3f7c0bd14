import { SaxesParser } from 'saxes'
import type { Report } from './format.js'
import { refuseCrashIn } from './log.js'
import { FINISH_WRITING, refusal, wrongFormat } from './refusal.js'

export type Attributes = Readonly<Record<string, string | undefined>>

export interface XmlVisitor {
  /** What to call the format in an error, such as `a JUnit report`. */
  expected: string
  roots: readonly string[]
  /** `parents` runs from the root down, and changes as the parser moves on. */
  open: (name: string, attributes: Attributes, parents: readonly string[]) => void
  close?: (name: string) => void
  text?: (text: string, element: string | undefined) => void
}

/** Test runners copy control codes from a test's output into their reports. No count depends on them. */
const HARMLESS = /(?:disallowed character|malformed character entity)\.$/

/** saxes reads no DTD, so it neither fetches anything nor knows any entity but XML's own five. */
export function streamXml(report: Report, visitor: XmlVisitor): void {
  const { start, end } = findDocument(report, visitor)
  const parser = new SaxesParser()
  const parents: string[] = []
  let ended = false
  parser.on('opentag', ({ name, attributes }) => {
    if (parents.length === 0 && !visitor.roots.includes(name)) {
      throw wrongFormat(report, visitor.expected, `its root element is <${name.slice(0, 50)}>`)
    }
    visitor.open(name, attributes, parents)
    parents.push(name)
  })
  parser.on('closetag', ({ name }) => {
    parents.pop()
    visitor.close?.(name)
  })
  if (visitor.text) parser.on('text', (text) => visitor.text?.(text, parents.at(-1)))
  parser.on('error', ({ message }) => {
    if (ended) throw refusal(report, 'the XML is cut short', FINISH_WRITING)
    if (HARMLESS.test(message)) return
    const line = parser.line + report.text.slice(0, start).split('\n').length - 1
    const cause = message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 200)
    const mend = cause.includes('entity')
      ? 'entities are never expanded, so write the text out'
      : 'write one whole report to each file'
    throw refusal(report, `the XML is broken at line ${line} (${cause})`, mend)
  })
  parser.write(report.text.slice(start, end))
  ended = true
  parser.close()
}

/** Leaves out the lines that a package manager prints before and after the document. */
function findDocument(report: Report, { expected, roots }: XmlVisitor): { start: number; end: number } {
  const { text } = report
  const opening = /^[ \t]*<[?!A-Za-z]/m.exec(text)
  if (!opening) throw wrongFormat(report, expected)
  const start = opening.index + opening[0].length - 2
  const closing = Math.max(...roots.map((root) => text.lastIndexOf(`</${root}>`)))
  const last = closing === -1 ? text.lastIndexOf('/>') : closing
  const tail = last < start ? text.length : text.indexOf('>', last) + 1
  const end = /^[ \t]*</m.test(text.slice(tail)) ? text.length : tail
  refuseCrashIn(report, `${text.slice(0, start)}\n${text.slice(end)}`)
  return { start, end }
}
