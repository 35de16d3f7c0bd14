import { findingsReader, levelOf, position } from './findings.js'
import type { Reader } from './format.js'
import { noticeUnreadFile } from './unread-files.js'
import { streamXml } from './xml.js'

export const read: Reader = findingsReader((report, add, _options, remarks) => {
  let path: string | null = null
  streamXml(report, {
    expected: 'a Checkstyle XML report',
    cannotRecount: remarks.cannotRecount,
    roots: ['checkstyle'],
    open(element, { name, line, column, source, severity, message = '' }) {
      if (element === 'file') path = name ?? null
      if (element === 'exception') remarks.gaveUp({ path, sign: `an exception in ${path ?? 'the run'}` })
      if (element !== 'error' || severity === 'ignore') return
      const finding = {
        path,
        line: position(line),
        column: position(column),
        rule: source === undefined || source === '' ? null : source,
        blankRule: source === '',
        level: levelOf(severity ?? 'error'),
        unlevelled: severity === undefined,
        message,
      }
      noticeUnreadFile(finding, remarks)
      add(finding)
    },
    close(element) {
      if (element === 'file') path = null
    },
  })
})
