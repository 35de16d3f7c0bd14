import { findingsReader, position } from './findings.js'
import type { Reader } from './format.js'
import { eachLine, refuseBinary, refuseCrash, startsDocument } from './log.js'
import { wrongFormat } from './refusal.js'

const EXPECTED = 'a list with one finding a line'
const PLACE = /^((?:[A-Za-z]:(?=[\\/]))?[^:]+):(\d+)(?::(\d+)(?=[:\s]|$))?(?::|\s|$)/

export const read: Reader = findingsReader((report, add) => {
  refuseBinary(report, EXPECTED)
  let first = true
  eachLine(report.text, (indented) => {
    const text = indented.trimStart()
    if (text === '') return
    if (first && startsDocument(text)) throw wrongFormat(report, EXPECTED)
    // npm's banner comes before a script's output.
    first &&= text.startsWith('> ')
    const [place = '', path, line, column] = PLACE.exec(text) ?? []
    if (path === undefined || /^(?:\d+$|at )/.test(path)) {
      refuseCrash(report, indented)
      add({ path: null, line: null, column: null, rule: null, level: 'error', message: text })
    } else {
      const message = text.slice(place.length).trimStart()
      add({ path, line: position(line), column: position(column), rule: null, level: 'error', message })
    }
  })
})
