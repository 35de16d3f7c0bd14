import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Repo, rules } from '../harness/repo.js'

// RATCHET_RUNS=500 RATCHET_SEED=7 searches further than CI does.
const settings = {
  seed: Number(process.env.RATCHET_SEED ?? 20261220),
  numRuns: Number(process.env.RATCHET_RUNS ?? 12),
}
const timeout = settings.numRuns * 30_000

const RATCHETS = {
  calls: { text: 'legacy(', strict: true },
  lines: { pattern: 'legacy\\(|TODO', count: 'lines', include: 'src' },
  files: { text: 'TODO', count: 'files' },
}
/** The same three, counted with none of our code. */
const COUNTS = {
  calls: (_, text) => text.split('legacy(').length - 1,
  lines: (path, text) =>
    path.startsWith('src/') ? text.split('\n').filter((line) => /legacy\(|TODO/.test(line)).length : 0,
  files: (_, text) => Number(text.includes('TODO')),
}

const line = fc.oneof(
  fc.constantFrom('', '}', 'legacy(x)', 'legacy(legacy(y))', '// TODO', 'return'),
  fc.nat(50).map((n) => `const v${n} = ${n % 3 ? 'modern' : 'legacy'}(${n})`),
)
const path = fc
  .tuple(fc.constantFrom('src', 'src/deep', 'lib'), fc.nat(4))
  .map(([folder, n]) => `${folder}/f${n}.ts`)
const tree = fc.dictionary(path, fc.array(line, { maxLength: 25, size: 'max' }), { minKeys: 2, maxKeys: 6 })
const edit = (...kinds) =>
  fc.record({
    kind: fc.constantFrom(...kinds),
    file: fc.nat(),
    at: fc.nat(),
    length: fc.nat(8),
    to: path,
    added: fc.array(line, { maxLength: 4 }),
  })

function apply(files, { kind, file, at, length, to, added }) {
  const from = Object.keys(files)[file % Object.keys(files).length]
  const lines = files[from] ?? []
  const start = at % (lines.length + 1)
  if (kind === 'replace') lines.splice(start, length, ...added)
  if (kind === 'create') files[to] = added
  if (kind === 'delete') delete files[from]
  if (kind === 'indent')
    lines.splice(start, length, ...lines.slice(start, start + length).map((text) => `\t ${text}`))
  if (kind === 'move') {
    const moved = lines.splice(start, length)
    ;(files[to] ??= []).splice(file % (files[to].length + 1), 0, ...moved)
  }
  if (kind === 'rename' && from && !files[to]) {
    files[to] = lines
    delete files[from]
  }
}

const texts = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, lines]) => [name, lines.join('\n')]))
const total = (name, files) =>
  Object.entries(texts(files)).reduce((sum, entry) => sum + COUNTS[name](...entry), 0)

/** Commits each edit but the last, which stays in the work tree. */
function play(before, edits) {
  const repo = Repo.create({ ...rules(RATCHETS), ...texts(before) }).on('topic')
  const after = structuredClone({ ...before })
  for (const step of edits) {
    repo.commit()
    const known = Object.keys(after)
    apply(after, step)
    repo.write({ ...Object.fromEntries(known.map((name) => [name, null])), ...texts(after) })
  }
  return { repo, after }
}

test(
  'head = base + new − fixed, and the changed files give what a full count of both sides gives',
  { timeout },
  () => {
    const edits = fc.array(edit('replace', 'replace', 'create', 'delete', 'indent', 'move', 'rename'), {
      minLength: 1,
      maxLength: 6,
    })
    return fc.assert(
      fc.asyncProperty(tree, edits, async (before, steps) => {
        const { repo, after } = play(before, steps)
        const [counted, cached, changed] = [
          await repo.check(),
          await repo.check(),
          await repo.check(['--changed']),
        ]
        for (const name of Object.keys(RATCHETS)) {
          const [base, value] = [total(name, before), total(name, after)]
          expect(counted.of[name]).toMatchObject({ base, value })
          expect(base + counted.of[name].new.length - counted.of[name].fixed.length).toBe(value)
          expect(cached.of[name]).toEqual(counted.of[name])
          expect(changed.of[name]).toMatchObject({ delta: value - base, new: counted.of[name].new })
        }
      }),
      settings,
    )
  },
)

test('renames, moves and reindenting alone give nothing new', { timeout }, () =>
  fc.assert(
    fc.asyncProperty(
      tree,
      fc.array(edit('indent', 'move', 'rename'), { minLength: 1, maxLength: 6 }),
      async (before, steps) => {
        expect((await play(before, steps).repo.check()).of.calls).toMatchObject({
          outcome: 'pass',
          new: [],
          fixed: [],
        })
      },
    ),
    settings,
  ),
)

test('a file that takes the name of one that was renamed brings nothing new, and an edit still comes before a move', async () => {
  const repo = Repo.create({ ...rules(RATCHETS), 'a.ts': 'legacy(x)', 'b.ts': 'const v = legacy(0)' })
  const newAfter = async (files) => (await repo.write(files).check()).of.calls.new.map(({ path }) => path)
  expect(await newAfter({ 'a.ts': 'legacy(y)', 'c.ts': 'legacy(x)' })).toEqual(['c.ts'])
  expect(await newAfter({ 'a.ts': 'const v = legacy(0)', 'b.ts': null })).toEqual([])
})
