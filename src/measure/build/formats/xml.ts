import { SaxesParser } from 'saxes'
import type { Report } from './format.js'
import { refuseCrashIn } from './log.js'
import { FINISH_WRITING, refusal, wrongFormat } from './refusal.js'

export type Attributes = Readonly<Record<string, string | undefined>>

export interface XmlVisitor {
  /** What to call the format in an error, such as `a JUnit report`. */
  expected: string
  roots: readonly string[]
  /** Told that the document has a bare ampersand, after which version 1 of the readers lost a part of it. */
  cannotRecount: () => void
  /** `parents` runs from the root down, and changes as the parser moves on. */
  open: (name: string, attributes: Attributes, parents: readonly string[]) => void
  close?: (name: string) => void
  text?: (text: string, element: string | undefined) => void
}

/** Test runners copy control codes from a test's output into their reports. No count depends on them. */
const HARMLESS = /(?:disallowed character|malformed character entity)\.$/

/** Writers that escape nothing leave these. The parser would take all up to the next semicolon for a name. */
const BARE_AMPERSAND = /&(?!(?:[A-Za-z_][\w.-]{0,99}|#\d{1,9}|#x[\dA-Fa-f]{1,8});)/g

/** With no DTD to define it, `&nbsp;` can stand for no element, so it is only text. */
function isText(complaint: string, hasDoctype: boolean): boolean {
  return complaint.includes('"]]>" is disallowed') || (!hasDoctype && complaint.endsWith('undefined entity.'))
}

/** saxes reads no DTD, so it neither fetches anything nor knows any entity but XML's own five. */
export function streamXml(report: Report, visitor: XmlVisitor): void {
  const { start, end } = findDocument(report, visitor)
  const parser = new SaxesParser()
  const parents: string[] = []
  const document = report.text.slice(start, end)
  let [ended, hasDoctype] = [false, false]
  parser.on('doctype', () => (hasDoctype = true))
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
    if (
      ended &&
      parents[0] !== undefined &&
      document.trimEnd().endsWith(`</${parents[0]}>`) &&
      !parents.includes(parents[0], 1)
    ) {
      const cause = `the XML is broken: a comment, a CDATA section or a quote in <${parents.at(-1) ?? ''}> never closes`
      throw refusal(report, cause, 'have the tool escape the text that it copies into the report')
    }
    if (ended) throw refusal(report, 'the XML is cut short', FINISH_WRITING)
    if (HARMLESS.test(message) || isText(message, hasDoctype)) return
    const line = parser.line + report.text.slice(0, start).split('\n').length - 1
    const cause = message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 200)
    const mend = cause.includes('entity')
      ? 'entities are never expanded, so write the text out'
      : 'write one whole report to each file'
    throw refusal(report, `the XML is broken at line ${line} (${cause})`, mend)
  })
  const escaped = document.replace(BARE_AMPERSAND, '&amp;')
  parser.write(escaped)
  ended = true
  parser.close()
  if (escaped.length > document.length && hasBareAmpersand(document)) visitor.cannotRecount()
}

/** In a CDATA section or a comment, an ampersand is only text. */
function hasBareAmpersand(document: string): boolean {
  const pieces = new RegExp(String.raw`<!\[CDATA\[[^]*?\]\]>|<!--[^]*?-->|${BARE_AMPERSAND.source}`, 'g')
  for (const [piece] of document.matchAll(pieces)) if (piece === '&') return true
  return false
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
