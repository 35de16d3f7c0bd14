import { existsSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { decode } from '../../../src/support/source/decode.js'
import { findingsOf, valueOf } from '../../harness/read-report.js'

interface Sample {
  file: string
  format: string
  expect: Record<string, number> & { byRule?: Record<string, number> }
}

const folder = new URL('../../../../shared/reports/', import.meta.url)
const present = existsSync(new URL('expected.json', folder))
const textOf = (file: string): string => decode(readFileSync(new URL(file, folder)))

describe.skipIf(!present)('reports that real tools wrote', () => {
  test('give the recorded answers', async () => {
    for (const { file, format, expect: answer } of JSON.parse(textOf('expected.json')) as Sample[]) {
      const reports = [{ name: file, text: textOf(file) }]
      if (answer.byRule) {
        const findings = await findingsOf(format, reports)
        const byRule: Record<string, number> = {}
        for (const { rule } of findings) if (rule !== null) byRule[rule] = (byRule[rule] ?? 0) + 1
        expect.soft({ count: findings.length, byRule }, file).toEqual(answer)
        continue
      }
      const { covered, total } = answer
      const metrics =
        format === 'junit' ? answer : { lines: (covered / total) * 100, uncovered: total - covered }
      for (const [metric, value] of Object.entries(metrics)) {
        expect.soft(await valueOf(format, reports, { metric }), `${file} ${metric}`).toBe(value)
      }
    }
  })
})
