import fc from 'fast-check'
import { expect, test } from 'vitest'
import { judge } from '../harness/judge.js'

const settings = {
  seed: Number(process.env.RATCHET_SEED ?? 20261220),
  numRuns: 15 * Number(process.env.RATCHET_RUNS ?? 20),
}

const RULE = { text: 'old(', include: '*.ts', exclude: 'vendor', 'unless-contains': '(?generated)' }

/** A project is functions in files. How each is laid out is kept apart from what it says. */
const project = fc
  .array(fc.array(fc.boolean(), { minLength: 2, maxLength: 5 }), { minLength: 2, maxLength: 4 })
  .map((files) =>
    files.map((functions, file) => ({
      folder: 'src',
      name: `file${file}`,
      extension: 'ts',
      header: false,
      functions: functions.map((calls, at) => ({ id: `${file}x${at}`, calls, parameter: 'input' })),
    })),
  )

function written({ id, calls, parameter, exported, wrapped, quote = "'" }) {
  const [call, args] = [calls ? 'old' : 'modern', [parameter, `${quote}label${id}${quote}`, `limit${id}`]]
  const list = wrapped ? `\n${args.map((arg) => `    ${arg},\n`).join('')}  ` : args.join(', ')
  return `${exported ? 'export ' : ''}function task${id}(${parameter}) {\n  return ${call}(${list})\n}\n`
}

const pathOf = ({ folder, name, extension }) => `${folder}/${name}.${extension}`
const isCounted = ({ folder, extension, header }) => folder !== 'vendor' && extension === 'ts' && !header
const texts = (files) =>
  Object.fromEntries(
    files.map((file) => [
      pathOf(file),
      (file.header ? '// @generated\n' : '') + file.functions.map(written).join('\n'),
    ]),
  )

const EDITS = {
  header: (file) => (file.header = !file.header),
  extension: (file) => (file.extension = file.extension === 'ts' ? 'js' : 'ts'),
  vendor: (file) => (file.folder = 'vendor'),
  unvendor: (file) => (file.folder = 'src'),
  reformat: (file) =>
    file.functions.forEach((each) => Object.assign(each, { wrapped: !each.wrapped, quote: '"' })),
  move(file, other, at) {
    if (!isCounted(file) || !isCounted(other)) return
    const moved = file.functions.splice(at % (file.functions.length || 1), 1)
    const edit = [{ exported: true }, { wrapped: true }, { parameter: 'value' }][at % 3]
    other.functions.push(...moved.map((each) => ({ ...each, ...edit })))
  },
}

const steps = (...kinds) =>
  fc.array(fc.tuple(fc.constantFrom(...kinds), fc.nat(), fc.nat(), fc.nat()), { maxLength: 3 })

function played(files, edits) {
  const after = structuredClone(files)
  for (const [kind, a, b, at] of edits) EDITS[kind](after[a % after.length], after[b % after.length], at)
  return after
}

function verdict(keys, before, after) {
  const gone = Object.fromEntries(before.map((file) => [pathOf(file), null]))
  return judge(keys, { ...texts(before), 'keep.ts': '' }, { ...gone, ...texts(after) })
}

// A file that comes in from an excluded folder is new code to the ratchet, so `unvendor` is no mere move.
test('a change that only moves, reformats or relabels is never red, and fixes nothing', () =>
  fc.assert(
    fc.asyncProperty(
      project,
      steps('header', 'extension'),
      steps('header', 'extension', 'reformat', 'move'),
      steps('vendor'),
      async (start, setUp, edits, last) => {
        const before = played(start, setUp)
        const moved = played(before, edits)
        // What is both rewritten and sent away cannot be told from a deletion.
        const after = edits.length === 0 ? played(moved, last) : moved
        const result = await verdict({ ...RULE, strict: true }, before, after)
        expect(result).toMatchObject({ outcome: 'pass', new: [] })
        if (after.every(isCounted) || !edits.some(([kind]) => kind === 'move'))
          expect(result.fixed).toEqual([])
      },
    ),
    settings,
  ))

test('a change that adds a finding is never silently green', () =>
  fc.assert(
    fc.asyncProperty(
      project,
      steps('header', 'extension', 'vendor'),
      steps(...Object.keys(EDITS)),
      fc.nat(),
      async (start, setUp, edits, pick) => {
        const before = played(start, setUp)
        const after = played(before, edits)
        const target = after[pick % after.length]
        const origin = before[pick % after.length]
        fc.pre(isCounted(target) || (isCounted(origin) && origin.functions.some(({ calls }) => calls)))
        target.functions.push({ id: 'fresh', calls: true, parameter: 'request' })
        const result = await verdict(RULE, before, after)
        if (isCounted(target)) expect(result.new.map(({ path }) => path)).toContain(pathOf(target))
        else if (!edits.some(([kind]) => kind === 'move')) expect(result.said).toContain(pathOf(origin))
        if (isCounted(target) && !edits.some(([kind]) => kind === 'move')) expect(result.outcome).toBe('fail')
      },
    ),
    settings,
  ))
