// Both directions of the pairing, on real code.
import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { format } from 'prettier'
import ts from 'typescript'
import { describe, expect, test } from 'vitest'
import { pair } from '../../src/compare/pairing.js'
import { REAL_SOURCES } from '../harness/real-sources.js'

const settings = {
  seed: Number(process.env.RATCHET_SEED ?? 20261224),
  numRuns: 5 * Number(process.env.RATCHET_RUNS ?? 20),
  endOnFailure: true,
}

const SOURCES = REAL_SOURCES.map((path) => readFileSync(path, 'utf8'))

const RULES = [/\bundefined\b/g, /\.length\b/g, /\?\?/g, /\bawait\b/g, /\bnull\b/g, /\bthrow\b/g]

/** As a pattern finds them, or as a linter would, which names the next word. */
function findingsIn(path, text, rule, asReport) {
  return text.split('\n').flatMap((source, at, lines) =>
    [...source.matchAll(rule)].map(({ 0: found, index }) => {
      const place = { path, line: at + 1, column: index + 1 }
      if (!asReport) return { ...place, text: source, match: [index, index + found.length] }
      const before = `${lines.slice(Math.max(at - 3, 0), at).join('\n')}\n${source.slice(0, index)}`
      const name = found === '.length' ? /(\w+)\W*$/.exec(before)?.[1] : undefined
      return { ...place, rule: 'it', text: `Unexpected ${found}${name ? ` of '${name}'` : ''}` }
    }),
  )
}

function newFindings(before, after, rule, asReport) {
  const files = after.map((headText, n) => {
    const [path, baseText] = [`file${n}.ts`, before[n]]
    return {
      sides: { basePath: baseText === undefined ? undefined : path, headPath: path, baseText, headText },
      base: findingsIn(path, baseText ?? '', rule, asReport),
      head: findingsIn(path, headText, rule, asReport),
    }
  })
  const definitions = asReport ? [] : [{ finder: 'pattern', pattern: rule.source }]
  return pair(files, { definitions }).headOnly.map(
    ({ path, line }) => `${path}:${line}: ${after[Number(/\d+/.exec(path))].split('\n')[line - 1]}`,
  )
}

const parsed = (text) => ts.createSourceFile('a.ts', text, ts.ScriptTarget.Latest, true)
const declarationsOf = (text) => parsed(text).statements.filter((node) => !ts.isImportDeclaration(node))
const pick = (items, number) => items[number % items.length]

function nodesOf(text, wanted) {
  const found = []
  const visit = (node) => {
    if (wanted(node)) found.push(node)
    ts.forEachChild(node, visit)
  }
  visit(parsed(text))
  return found
}

const STEPS = {
  move(texts, a, b, c) {
    const [from, to] = [a % texts.length, b % (texts.length + 1)]
    const node = pick(declarationsOf(texts[from]), c)
    if (!node) return
    const code = texts[from].slice(node.pos, node.end)
    texts[from] = texts[from].slice(0, node.pos) + texts[from].slice(node.end)
    const at = pick(declarationsOf(texts[to] ?? ''), a + c)?.pos ?? 0
    texts[to] = `${(texts[to] ?? '').slice(0, at)}\n${code}\n${(texts[to] ?? '').slice(at)}`
  },
  rename(texts, a, b) {
    const isDeclared = (node) =>
      ts.isIdentifier(node) &&
      node.parent.name === node &&
      [ts.isVariableDeclaration, ts.isParameter, ts.isFunctionDeclaration].some((is) => is(node.parent))
    const name = pick(nodesOf(pick(texts, a), isDeclared), b)?.text
    if (name === undefined || name === 'length') return
    for (const [n, text] of texts.entries()) {
      for (const node of nodesOf(text, (each) => ts.isIdentifier(each) && each.text === name).reverse())
        texts[n] = `${texts[n].slice(0, node.getStart())}other${b}${texts[n].slice(node.end)}`
    }
  },
  reindent(texts, a) {
    texts[a % texts.length] = pick(texts, a).replace(/^ +/gm, (spaces) => '\t'.repeat(spaces.length))
  },
  async reformat(texts, a, b) {
    texts[a % texts.length] = await format(pick(texts, a), {
      parser: 'typescript',
      printWidth: pick([40, 60, 80, 200], b),
      arrowParens: pick(['avoid', 'always'], b >> 2),
      trailingComma: pick(['none', 'all'], b >> 3),
    })
  },
}

const number = fc.noBias(fc.nat(100_000))
const sources = (count) =>
  fc.uniqueArray(fc.noBias(fc.nat(SOURCES.length - 1)), { minLength: count, maxLength: count })

describe.each([
  ['a pattern', false],
  ['a report', true],
])('for %s', (_, asReport) => {
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(STEPS)), number, number, number), {
    minLength: 1,
    maxLength: 5,
  })

  test('moving, renaming, reindenting and reformatting bring no new finding', () =>
    fc.assert(
      fc.asyncProperty(sources(2), steps, async (chosen, played) => {
        const before = chosen.map((n) => SOURCES[n])
        const after = [...before]
        for (const [step, ...numbers] of played) await STEPS[step](after, ...numbers)
        expect(RULES.flatMap((rule) => newFindings(before, after, rule, asReport))).toEqual([])
      }),
      settings,
    ))

  test('mending one finding and writing an unrelated one brings that one', () =>
    fc.assert(
      fc.property(sources(3), number, number, fc.boolean(), (chosen, a, b, inSameFile) => {
        const [own, other, foreign] = chosen.map((n) => SOURCES[n])
        const rule = pick(RULES, a)
        const count = (text) => [...text.matchAll(rule)].length
        const old = pick([...own.matchAll(rule)], b)
        const written = pick(
          declarationsOf(foreign).filter((node) => count(node.getText()) > 0),
          b,
        )?.getText()
        fc.pre(old !== undefined && written !== undefined)
        const mend = { '??': '||', '.length': '.size', await: 'void', throw: 'return' }[old[0]] ?? '0'
        const after = [own.slice(0, old.index) + mend + own.slice(old.index + old[0].length), other]
        const target = inSameFile ? 0 : 1
        const at = pick(declarationsOf(after[target]), a)?.end ?? 0
        after[target] = `${after[target].slice(0, at)}\n\n${written}\n${after[target].slice(at)}`
        expect(newFindings([own, other], after, rule, asReport)).toHaveLength(count(written))
      }),
      settings,
    ))
})
