import fc from 'fast-check'
import { expect, test } from 'vitest'
import { pair } from '../src/compare/pairing.js'
import { singleConfig } from '../src/config/load.js'
import { ClueSearch } from '../src/measure/tree/clues.js'
import { Scanner } from '../src/measure/tree/scanner.js'
import { SourceFile } from '../src/measure/tree/source-file.js'
import { describe, readTag } from '../src/repo/store/description.js'
import { compileExpression } from '../src/support/expression.js'
import { Alignment } from '../src/support/source/alignment.js'

const settings = {
  seed: Number(process.env.RATCHET_SEED ?? 20261220),
  numRuns: 100 * Number(process.env.RATCHET_RUNS ?? 20),
}

test('any value survives a status unchanged, within what GitHub accepts', () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0)
  const unit = fc.constantFrom('', '%', 'kB', 'µs', 'x'.repeat(20))
  const tag = fc.record({
    value: number,
    best: number,
    unit,
    fingerprint: fc.constant('0123456789'),
    origin: fc.constantFrom('trunk', 'own', 'merge'),
  })
  fc.assert(
    fc.property(fc.string({ unit: 'binary', maxLength: 300, size: 'max' }), tag, (words, written) => {
      const description = describe(words, written)
      expect(description).toMatch(/^[^\ud800-\udfff]{1,140}$/)
      expect(readTag(description)).toEqual({ ...written })
    }),
    settings,
  )
})

test('words that look like a tag are not read as one, and the first format stays readable', () => {
  expect(readTag(describe('on [r1 0|||abc|t]'))).toBeNull()
  expect(readTag('81.5% (same as main) [r1 81.5|82|%|0123456789|t]')).toEqual({
    value: 81.5,
    best: 82,
    unit: '%',
    fingerprint: '0123456789',
    origin: 'trunk',
  })
})

test('the clue search finds each literal exactly where the bytes hold it', () => {
  const letters = (options) => fc.string({ unit: fc.constantFrom(...'abAB_('), ...options })
  const clue = fc.record({ text: letters({ minLength: 2, maxLength: 7 }), ignoreCase: fc.boolean() })
  fc.assert(
    fc.property(
      fc.array(clue, { maxLength: 30, size: 'max' }),
      letters({ maxLength: 60, size: 'max' }),
      fc.nat(3),
      (clues, text, shift) => {
        const search = new ClueSearch(clues)
        search.search(Buffer.from('-'.repeat(shift) + text).subarray(shift))
        const offsets = (one) =>
          [...text]
            .map((_, at) => at)
            .filter((at) =>
              one.ignoreCase
                ? text.toLowerCase().startsWith(one.text.toLowerCase(), at)
                : text.startsWith(one.text, at),
            )
        expect(clues.map((_, index) => search.sightings([index]))).toEqual(clues.map(offsets))
      },
    ),
    settings,
  )
})

test('the fast path finds what a plain decode and match finds', async () => {
  const atom = fc.constantFrom(
    'ab',
    'abc',
    'sk',
    'bca',
    'a',
    'A',
    'é',
    '😀',
    ' ',
    '\\n',
    '.',
    '\\w',
    '\\s',
    '[ab]',
    '[^a]',
    '[a-c]',
    '\\p{Lu}',
    '\\(',
  )
  const { expression } = fc.letrec((tie) => ({
    expression: fc.array(tie('piece'), { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join('')),
    piece: fc.oneof(
      { maxDepth: 2 },
      { weight: 6, arbitrary: atom },
      fc.constantFrom('^', '$', '\\b', '\\B'),
      fc
        .tuple(atom, fc.constantFrom('?', '*', '+', '{2}', '{0,2}', '+?'))
        .map(([base, repeat]) => `(?:${base})${repeat}`),
      fc
        .tuple(tie('expression'), tie('expression'), fc.constantFrom('', '?', '{2}'))
        .map(([a, b, repeat]) => `(${a}|${b})${repeat}`),
      fc
        .tuple(fc.constantFrom('=', '!', '<=', '<!'), tie('expression'))
        .map(([kind, inner]) => `(?${kind}${inner})`),
    ),
  }))
  const pattern = fc.tuple(fc.constantFrom('', '', '(?i)', '(?s)'), expression).map((parts) => parts.join(''))
  const ascii = ['ab', 'abc', 'AB', 'sk', 'ca', 'a', ' ', '\n', '(']
  const text = fc.oneof(
    ...[ascii, [...ascii, 'é', 'É', '😀', 'ſ\u212a', '\r\n', '\r', '\u2028']].map((units) =>
      fc.string({ unit: fc.constantFrom(...units), maxLength: 40, size: 'max' }),
    ),
  )
  const saves = [
    (plain) => Buffer.from(plain),
    (plain) => Buffer.from(`\ufeff${plain}`),
    (plain) => Buffer.from(`\ufeff${plain}`, 'utf16le'),
  ]
  let matched = 0
  await fc.assert(
    fc.asyncProperty(
      pattern,
      fc.array(fc.tuple(text, fc.constantFrom(...saves)), { minLength: 4 }),
      async (source, files) => {
        const { ratchets } = await singleConfig('it', { pattern: source }, 'test')
        const scanner = await Scanner.create(ratchets, { root: '', env: {}, unscanned: [], inline: true })
        scanner.useClues()
        const tasks = files.map(([plain, save], index) => ({
          file: new SourceFile(String(index), save(plain)),
          ratchets: [0],
        }))
        const found = files.map(() => [])
        await scanner.scan(
          () => tasks.pop(),
          ({ path }, _, hits) => (found[path] = hits.map(({ from, start, end }) => [from ?? start, end])),
        )
        const expected = files.map(([plain]) =>
          [...plain.replaceAll('\r\n', '\n').matchAll(compileExpression(source))]
            .filter(([match]) => match)
            .map(({ 0: match, index }) => [index, index + match.length]),
        )
        expect([found, scanner.errors]).toEqual([expected, [undefined]])
        matched += Number(expected.flat().length > 0)
      },
    ),
    settings,
  )
  expect(matched).toBeGreaterThan(settings.numRuns / 4)
})

test('an alignment joins equal lines only, in their order', () => {
  const lines = fc.array(fc.constantFrom(...'abcdefgh'), { minLength: 1, maxLength: 30, size: 'max' })
  fc.assert(
    fc.property(lines, lines, (base, head) => {
      const alignment = new Alignment(base, head)
      const kept = head.map((_, index) => index + 1).filter((line) => !alignment.isAdded(line))
      const twins = kept.map((line) => alignment.baseLine(line))
      expect(twins.map((line) => base[line - 1])).toEqual(kept.map((line) => head[line - 1]))
      expect(twins).toEqual([...new Set(twins)].sort((a, b) => a - b))
      expect(kept.length > 0).toBe(head.some((line) => base.includes(line)))
    }),
    settings,
  )
})

test('lines that are dealt out afresh among files bring nothing new', () => {
  const text = fc.oneof(
    fc.constantFrom('', '}', 'legacy(x)', 'legacy(legacy(y))'),
    fc.nat(12).map((n) => `const v${n} = ${n % 2 ? 'modern' : 'legacy'}(${n})`),
  )
  const line = fc.record({ text, from: fc.nat(3), to: fc.nat(3), rank: fc.nat(3) })
  const findingsIn = (path, lines) =>
    lines.flatMap(({ text }, at) =>
      [...text.matchAll(/legacy\(/g)].map(({ index }) => ({
        path,
        line: at + 1,
        column: index + 1,
        text,
        match: [index, index + 7],
      })),
    )
  fc.assert(
    fc.property(fc.array(line, { maxLength: 40, size: 'max' }), (lines) => {
      const files = [0, 1, 2, 3].map((file) => {
        const base = lines.filter(({ from }) => from === file)
        const head = lines.filter(({ to }) => to === file).sort((a, b) => a.rank - b.rank)
        const [baseText, headText] = [base, head].map((side) => side.map(({ text }) => text).join('\n'))
        const path = `f${file}`
        return {
          sides: { basePath: path, headPath: path, baseText, headText },
          base: findingsIn(path, base),
          head: findingsIn(path, head),
        }
      })
      expect(pair(files)).toMatchObject({ headOnly: [], baseOnly: [] })
    }),
    settings,
  )
})
