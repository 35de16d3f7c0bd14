import { findingsReader, levelOf, position, refuseUnreadFile } from './findings.js'
import type { Reader } from './format.js'
import { stoppedEarly } from './refusal.js'
import { streamXml } from './xml.js'

export const read: Reader = findingsReader((report, add) => {
  let path: string | null = null
  streamXml(report, {
    expected: 'a Checkstyle XML report',
    roots: ['checkstyle'],
    open(element, { name, line, column, source = '', severity = 'error', message = '' }) {
      if (element === 'file') path = name ?? null
      if (element === 'exception') throw stoppedEarly(report, `an exception in ${path ?? 'the run'}`)
      if (element !== 'error' || severity === 'ignore') return
      const rule = source === '' ? null : source
      const finding = {
        path,
        line: position(line),
        column: position(column),
        rule,
        level: levelOf(severity),
        message,
      }
      refuseUnreadFile(report, finding)
      add(finding)
    },
    close(element) {
      if (element === 'file') path = null
    },
  })
})
