import { readdirSync, readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FORMATS } from '../../../src/model/formats.js'
import { Problem } from '../../../src/support/problem.js'
import { read } from '../../harness/read-report.js'
import { DIAGNOSTIC, ISSUE, SAMPLES } from '../../harness/sample-reports.js'

// RATCHET_RUNS=500 RATCHET_SEED=7 searches further than CI does.
const SEARCH = {
  numRuns: 10 * Number(process.env.RATCHET_RUNS ?? 20),
  seed: Number(process.env.RATCHET_SEED ?? 1),
}

const folder = new URL('../../harness/tool-outputs/', import.meta.url)
const SEEDS: readonly (readonly [format: string, text: string])[] = [
  ...SAMPLES,
  ...readdirSync(folder).map(
    (name) => [name.split('-')[0], readFileSync(new URL(name, folder), 'utf8').slice(0, 1000)] as const,
  ),
  ['rdjson', `${JSON.stringify(DIAGNOSTIC)}\n`.repeat(2)],
  ['codeclimate', `${JSON.stringify(ISSUE)}\0`.repeat(2)],
  ['json', '{"total":{"count":3}}'],
]

const JUNK = [
  'null',
  '[]',
  '{}',
  '-1',
  '1e999',
  'NaN',
  '"',
  '&',
  '<',
  '\0',
  '\r',
  '\n',
  ':',
  '\x1b[',
  '\ud800',
  '__proto__',
  '{"toString":0}',
]

type Damage = (text: string) => string
const place = fc.nat(2000)

const DAMAGE: fc.Arbitrary<Damage> = fc.oneof(
  place.map(
    (at): Damage =>
      (text) =>
        text.slice(0, at % (text.length + 1)),
  ),
  place.map(
    (at): Damage =>
      (text) =>
        text.slice(at % (text.length + 1)),
  ),
  place.map(
    (at): Damage =>
      (text) =>
        text + text.slice(at % (text.length + 1)),
  ),
  fc.constantFrom(...SEEDS).map(([, other]): Damage => (text) => {
    const lines = other.split('\n')
    return text
      .split('\n')
      .flatMap((line, index) => [line, ...lines.slice(index, index + 1)])
      .join('\n')
  }),
  fc.tuple(place, fc.nat(8), fc.constantFrom(...JUNK)).map(([at, length, junk]): Damage => (text) => {
    const start = at % (text.length + 1)
    return text.slice(0, start) + junk + text.slice(start + length)
  }),
  // A value of another type leaves JSON and XML well formed, and so reaches the readers behind the parsers.
  fc.tuple(place, fc.constantFrom(...JUNK)).map(([at, junk]): Damage => (text) => {
    const values = [...text.matchAll(/(?<=: ?)"[^"]*"|\b\d+\b/g)]
    const value = values[at % values.length]
    return value ? text.slice(0, value.index) + junk + text.slice(value.index + value[0].length) : text
  }),
)

async function expectValueOrRefusal(format: string, texts: string[], options: object): Promise<void> {
  try {
    const reading = await read(format, texts, { path: 'total.count', ...options })
    if (reading.kind === 'number') expect(reading.quantity.value).toSatisfy(Number.isFinite)
    else if (reading.kind === 'rows')
      expect(reading.rows.map(({ value }) => value).every(Number.isFinite)).toBe(true)
    else
      expect(
        reading.findings.filter(({ line, message }) => typeof message !== 'string' || (line ?? 1) < 1),
      ).toEqual([])
  } catch (error) {
    if (!(error instanceof Problem)) throw error
    expect(error.message).toMatch(/^report-\d[^]*; ./)
  }
}

test.each(Object.keys(FORMATS))(
  'damaged %s gives a value or a refusal that names the report',
  async (format) => {
    const seed = fc.constantFrom(...SEEDS.filter(([each]) => each === format).map(([, text]) => text))
    const damaged = fc
      .tuple(seed, fc.array(DAMAGE, { maxLength: 3 }))
      .map(([text, steps]) => steps.reduce((each, step) => step(each), text))
    const options = fc.record({
      metric: fc.constantFrom(...Object.keys(FORMATS[format].metrics ?? { none: 0 })),
      exitCode: fc.constantFrom(null, 0, 1),
      capture: fc.constantFrom(undefined, String.raw`(?<path>\S+):(?<line>\d*)`),
    })
    const reports = fc.array(damaged, { minLength: 1, maxLength: 2 })
    await fc.assert(
      fc.asyncProperty(reports, options, (texts, each) => expectValueOrRefusal(format, texts, each)),
      SEARCH,
    )
  },
)

// An expression that backtracks over such a line would run into the test's time limit.
test.each(['gnu', 'tsc', 'lines', 'lcov', 'csv', 'cargo', 'junit'])(
  '%s gets through very long lines',
  async (format) => {
    for (const start of ['', 'a.py:1:2: ', '::error ', 'a.cs(1,2): warning X1: ']) {
      for (const piece of [' ', 'a', '1', 'a:', '.a', ' [', '━', ',', '&a']) {
        await expectValueOrRefusal(format, [`${start}${piece.repeat(200_000)}x]\n`], {})
      }
    }
  },
)
