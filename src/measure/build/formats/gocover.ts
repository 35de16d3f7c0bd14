import { remembered } from '../../../support/remembered.js'
import { type Collector, coverageReader } from './coverage.js'
import type { Source } from './covered-source.js'
import type { Reader, Report } from './format.js'
import { eachLine, refuseCrash } from './log.js'
import { FINISH_WRITING, quote, refusal, wrongFormat } from './refusal.js'

const MODE = /^[ \t]*mode: (?:set|count|atomic)[ \t]*$/m
const BLOCK = /^(\d+\.\d+,\d+\.\d+) (\d+) (\d+)$/

/** `12.5,14.2` is line and column of a block's start and end. */
function spanOf(range: string): [number, number] {
  return [parseInt(range), parseInt(range.slice(range.indexOf(',') + 1))]
}

function parse(report: Report, collector: Collector): void {
  if (!MODE.test(report.text)) throw wrongFormat(report, 'a Go cover profile')
  if (collector.kind !== 'lines') {
    throw refusal(
      report,
      `Go records statements, not ${collector.kind}`,
      'use the metric "lines" or "uncovered"',
    )
  }
  // Millions of blocks have a few dozen different counts between them, which they share.
  const tallies = remembered((total: number) => ({
    ran: { covered: total, total },
    missed: { covered: 0, total },
  }))
  let current: { path: string; source: Source } | undefined
  eachLine(report.text, (line, number, next) => {
    const colon = line.lastIndexOf(':')
    const [, range, statements, runs] = BLOCK.exec(line.slice(colon + 1)) ?? []
    if (colon > 0 && range !== undefined) {
      const path = line.slice(0, colon)
      if (current?.path !== path) current = { path, source: collector.source([path]) }
      current.source.spanOf = spanOf
      const { ran, missed } = tallies(Number(statements))
      current.source.add(range, Number(runs) > 0 ? ran : missed)
    } else if (line !== '' && !MODE.test(line)) {
      refuseCrash(report, line)
      if (collector.printed && !/\.go:\d+\.|^FAIL\b/.test(line)) return
      const path = /^(.+\.go):/.exec(line)?.[1]
      const isCut = next === '' && report.text.endsWith(line)
      if (isCut) throw refusal(report, `line ${number} is cut short (${quote(line)})`, FINISH_WRITING)
      if (path !== undefined && collector.source([path]).excluded) return
      throw refusal(
        report,
        `line ${number} is no block (${quote(line)})`,
        'keep other output out of the profile',
      )
    }
  })
}

export const read: Reader = coverageReader(parse)
