import { describe, expect, test } from 'vitest'
import { places } from '../harness/process.js'
import { LEGACY, Repo, rules, source } from '../harness/repo.js'

/** The result of `legacy` for a change from one set of files to another. */
async function change(before, after, keys = {}, settings = {}) {
  const repo = Repo.create({ ...rules({ legacy: { ...LEGACY.legacy, ...keys } }, settings), ...before })
  const { legacy } = (await repo.write(after).check()).of
  expect(legacy.value).toBe(legacy.base + legacy.new.length - legacy.fixed.length)
  return { ...legacy, at: places(legacy.new) }
}

const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1)
const lines = (...all) => `${all.join('\n')}\n`
const strict = { strict: true }

describe('moves bring nothing new', () => {
  const file = source(100, upTo(100))
  const rows = file.split(/(?<=\n)/)
  const unmoved = { outcome: 'pass', new: [], fixed: [] }

  test.each([
    ['a file with 100 matches is renamed', { 'a.ts': null, 'lib/b.ts': file }],
    [
      'one file is split into three',
      {
        'a.ts': null,
        'x.ts': rows.slice(0, 30).join(''),
        'y.ts': rows.slice(30, 60).join(''),
        'z.ts': rows.slice(60).join(''),
      },
    ],
    ['the lines are reordered', { 'a.ts': rows.toReversed().join('') }],
    ['the lines are reindented', { 'a.ts': file.replace(/^/gm, '\t  ') }],
    ['LF becomes CRLF', { 'a.ts': file.replaceAll('\n', '\r\n') }],
    ['the file becomes UTF-16', { 'a.ts': Buffer.from(`\ufeff${file}`, 'utf16le') }],
    [
      'a formatter rewraps the lines',
      { 'a.ts': file.replace(/legacy\((.*)\)/g, '\n  legacy(\n    $1,\n  );\n') },
    ],
    [
      'the file is renamed and rewrapped at once',
      { 'a.ts': null, 'b.ts': file.replace(/legacy\((.*)\)/g, 'legacy(\n  $1\n)') },
    ],
    ['a variable is renamed on lines that match', { 'a.ts': file.replace(/vInput(\d*7)\)/g, 'renamed$1)') }],
  ])('%s', async (_, after) => {
    expect(await change({ 'a.ts': file }, after, strict)).toMatchObject(unmoved)
  })

  test('a folder is renamed together with the glob that names it', async () => {
    const repo = Repo.create({
      ...rules({ legacy: { text: 'legacy(', include: 'src/**', ...strict } }),
      'src/a.ts': file,
    })
    repo.write({
      ...rules({ legacy: { text: 'legacy(', include: 'lib/**', ...strict } }),
      src: null,
      'lib/a.ts': file,
    })
    expect((await repo.check()).of.legacy).toMatchObject({ ...unmoved, base: 100, value: 100 })
  })

  test.each(['error', 'warning'])(
    'a folder is renamed with its glob and a file in it is split, at severity %s',
    async (severity) => {
      const under = (include) => rules({ legacy: { text: 'legacy(', include, severity } })
      const repo = Repo.create({ ...under('old'), 'old/a.ts': file })
      const parts = [0, 34, 68].map((from) => [`new/${from}.ts`, rows.slice(from, from + 34).join('')])
      expect(
        (await repo.write({ ...under('new'), old: null, ...Object.fromEntries(parts) }).check()).of.legacy,
      ).toMatchObject(unmoved)
    },
  )

  test('an excluded folder is renamed together with its exclusion, which neither costs nor pays', async () => {
    const repo = Repo.create({ ...rules(LEGACY, { exclude: 'vendor' }), 'vendor/a.ts': file })
    repo.write({ ...rules(LEGACY, { exclude: 'third' }), vendor: null, 'third/a.ts': file })
    expect((await repo.check()).of.legacy).toMatchObject({ ...unmoved, base: 0 })
    expect((await repo.write({ 'b.ts': 'legacy()' }).check()).of.legacy.outcome).toBe('fail')
  })
})

describe('which finding is new', () => {
  test('a rename with a small edit and one added match marks that line on the new path', async () => {
    const edited = source(40, [...upTo(30), 35]).replace('vInput7', 'other')
    expect((await change({ 'a.ts': source(40, upTo(30)) }, { 'a.ts': null, 'b.ts': edited })).at).toEqual([
      'b.ts:35',
    ])
  })

  test('two identical lines become three, and the diff says which', async () => {
    const before = lines('a', 'legacy()', 'b', 'c', 'legacy()', 'd')
    expect((await change({ f: before }, { f: before.replace('b\n', 'b\nlegacy()\n') })).at).toEqual(['f:4'])
    expect((await change({ f: before }, { f: `legacy()\n${before}` })).at).toEqual(['f:1'])
  })

  test('in a hunk that edits one match and adds another, the added one is marked', async () => {
    const after = lines('a', 'other = legacy(fresh)', 'const answer = legacy(url, retries)', 'b')
    expect((await change({ f: lines('a', 'const reply = legacy(url)', 'b') }, { f: after })).at).toEqual([
      'f:2',
    ])
  })

  test('a second match on a line is marked at its own column', async () => {
    const result = await change({ f: 'x = legacy(old)\n' }, { f: 'x = legacy(fresh) + legacy(old)\n' })
    expect(result.new).toMatchObject([{ line: 1, column: 5 }])
  })

  test("a file moved in from outside the ratchet's globs brings new findings", async () => {
    const result = await change(
      { 'old/a.ts': source(3, [2]), 'src/b.ts': '' },
      { old: null, 'src/a.ts': source(3, [2]) },
      { include: 'src' },
    )
    expect(result).toMatchObject({ outcome: 'fail', at: ['src/a.ts:2'] })
  })

  test('a match in a very long line is found, and shown with its surroundings only', async () => {
    const [finding] = (
      await change({}, { 'a.min.js': `${'x;'.repeat(500_000)}legacy(1)${';y'.repeat(500)}` })
    ).new
    expect(finding).toMatchObject({
      line: 1,
      column: 1_000_001,
      text: expect.stringMatching(/^….{80}legacy\(1\).{211}…$/),
    })
  })
})

describe('policy', () => {
  const swap = [{ 'a.ts': source(9, [1]) }, { 'a.ts': source(9, [8]) }]

  test.each([
    [1, 0, 'pass'],
    [0, 0, 'pass'],
    [0, 1, 'fail'],
  ])('%i to %i is a %s', async (before, after, outcome) => {
    expect((await change({ f: source(2, upTo(before)) }, { f: source(3, upTo(after)) })).outcome).toBe(
      outcome,
    )
  })

  test('a swap passes unless the ratchet is strict', async () => {
    expect(await change(...swap)).toMatchObject({ outcome: 'pass', at: ['a.ts:8'] })
    expect(await change(...swap, strict)).toMatchObject({ outcome: 'fail', reasons: [{ kind: 'strict' }] })
  })

  test('"strict: new-files" fails a swap into an added file only', async () => {
    const keys = { strict: 'new-files' }
    expect((await change(...swap, keys)).outcome).toBe('pass')
    expect((await change(swap[0], { 'a.ts': null, 'b.ts': source(9, [8]) }, keys)).outcome).toBe('pass')
    expect((await change(swap[0], { 'a.ts': source(9), 'b.ts': 'legacy(other)' }, keys)).outcome).toBe('fail')
  })

  test('a file moved in from outside the globs is an added one, whatever other ratchets look at', async () => {
    const ratchets = {
      legacy: { text: 'legacy(', include: 'src', strict: 'new-files' },
      other: { text: 'x' },
    }
    const repo = Repo.create({ ...rules(ratchets), 'src/a.ts': 'legacy(a)', 'old/b.ts': source(9, [1]) })
    expect(
      (await repo.write({ 'src/a.ts': '', old: null, 'src/b.ts': source(9, [1]) }).check()).of.legacy.outcome,
    ).toBe('fail')
  })

  test.each([
    [{ goal: 'none' }, 1, 5, 'pass'],
    [{ goal: 'increase' }, 2, 1, 'fail'],
    [{ goal: 'increase' }, 1, 2, 'pass'],
    [{ severity: 'warning' }, 1, 2, 'warning'],
    [{ goal: 'none', max: 3 }, 1, 3, 'pass'],
    [{ goal: 'none', max: 3 }, 1, 4, 'fail'],
    [{ goal: 'none', max: 3 }, 5, 5, 'warning'],
    [{ goal: 'none', max: 3 }, 5, 4, 'warning'],
    [{ goal: 'none', max: 3 }, 5, 6, 'fail'],
    [{ goal: 'none', min: 2 }, 2, 1, 'fail'],
    [{ goal: 'none', min: 2 }, 1, 1, 'warning'],
    [{ max: 3, exact: true }, 3, 2, 'fail'],
    [{ max: 3, exact: true }, 2, 2, 'pass'],
  ])('with %j, %i to %i is a %s', async (keys, before, after, outcome) => {
    expect((await change({ f: source(8, upTo(before)) }, { f: source(9, upTo(after)) }, keys)).outcome).toBe(
      outcome,
    )
  })

  test('"exact" passes once "max" comes down with the value', async () => {
    const capped = (max) => rules({ legacy: { text: 'legacy(', max, exact: true } })
    const repo = Repo.create({ ...capped(3), f: source(3, upTo(3)) }).write({ f: source(3, upTo(2)) })
    expect((await repo.check()).of.legacy.reasons[0].text).toContain('ratchet tighten')
    expect((await repo.write(capped(2)).check()).code).toBe(0)
  })

  test.each([
    ['matches', 4],
    ['lines', 3],
    ['files', 2],
  ])('"count: %s" gives %i', async (count, value) => {
    expect((await change({ a: 'legacy(legacy())\nlegacy()', b: 'legacy()' }, {}, { count })).value).toBe(
      value,
    )
  })

  test('"count: files" finds nothing new in a file that already counted', async () => {
    expect((await change(...swap, { count: 'files', ...strict })).outcome).toBe('pass')
  })

  test('globs that select no file warn', async () => {
    expect((await change({ 'a.ts': '' }, {}, { include: 'scr/**' })).warnings).toEqual([
      expect.stringContaining('select no file'),
    ])
    expect((await change({ 'src/a.ts': '' }, {}, { include: 'src/**' })).warnings).toEqual([])
  })
})

describe('allowances', () => {
  test.each([
    ['a.ts', 'legacy() // ratchet-allow: legacy -- the vendor needs it'],
    ['a.ts', '// ratchet-allow: other, LEGACY -- the vendor needs it\nlegacy()'],
    ['a.tsx', '{/* ratchet-allow: legacy -- the vendor needs it */}\n{legacy()}'],
    ['a.py', 'legacy()  # noqa ratchet-allow: legacy -- the vendor needs it'],
    ['a.html', '<!-- ratchet-allow: legacy -- the vendor needs it -->\nlegacy()'],
    ['a.sql', '-- ratchet-allow: legacy -- the vendor needs it\r\nlegacy()'],
  ])('in %s, %j takes the finding out and is listed', async (path, text) => {
    const result = await change({}, { [path]: text })
    expect(result).toMatchObject({
      outcome: 'pass',
      value: 0,
      allowances: [{ path, reason: 'the vendor needs it' }],
    })
  })

  test.each([
    ['names only a part of the ratchet', 'legacy() // ratchet-allow: leg, legacy-fetch -- why'],
    ['shares the line above with code', 'run() // ratchet-allow: legacy -- why\nlegacy()'],
    ['is two lines above', '// ratchet-allow: legacy -- why\n\nlegacy()'],
    ['is in a string', 'legacy("// ratchet-allow: legacy -- why")'],
    ['gives no reason', 'legacy() // ratchet-allow: legacy'],
  ])('one that %s does nothing', async (_, text) => {
    expect((await change({}, { 'a.ts': text })).outcome).toBe('fail')
  })

  test('one put on an old finding does not pay for a new one, even on the next line', async () => {
    const after = 'legacy(fresh)\nlegacy(old) // ratchet-allow: legacy -- why\n'
    expect(await change({ 'a.ts': 'legacy(old)\n' }, { 'a.ts': after })).toMatchObject({
      outcome: 'fail',
      delta: 0,
      at: ['a.ts:1'],
    })
  })

  test('an old one is not listed again, and removing it brings the finding back', async () => {
    const before = { 'a.ts': 'legacy() // ratchet-allow: legacy -- why\n' }
    expect((await change(before, { 'a.ts': `x\n${before['a.ts']}` })).allowances).toEqual([])
    expect((await change(before, { 'a.ts': 'legacy()\n' })).at).toEqual(['a.ts:1'])
  })

  test("they do not count when the base's configuration leaves inline out", async () => {
    const after = { ...rules(LEGACY), 'a.ts': 'legacy() // ratchet-allow: legacy -- why' }
    expect((await change({}, after, {}, { excuses: ['label'] })).outcome).toBe('fail')
  })
})

describe('files as people save them', () => {
  const text = 'première ligne €\n  café = legacy(x)\n'
  const utf16 = Buffer.from(text, 'utf16le')
  const forms = {
    'a byte-order mark': Buffer.from(`\ufeff${text}`),
    CRLF: Buffer.from(text.replaceAll('\n', '\r\n')),
    'UTF-16LE': Buffer.concat([Buffer.of(0xff, 0xfe), utf16]),
    'UTF-16BE': Buffer.concat([Buffer.of(0xff, 0xfe), utf16]).swap16(),
    'UTF-16 with no mark': utf16,
    'Windows-1252': Buffer.from(text.replace('€', '\x80'), 'latin1'),
  }

  test.each(Object.keys(forms))(
    'a source with %s, and an accent and a space in its name, reads like a clean one',
    async (form) => {
      const repo = Repo.create(rules({ legacy: { pattern: '(?<=€\\n  café = )legacy\\(x\\)$' } }))
      const { of } = await repo.write({ 'dossier é/mon fichier.ts': forms[form] }).check()
      expect(of.legacy.new).toEqual([
        { path: 'dossier é/mon fichier.ts', line: 2, column: 10, text: 'café = legacy(x)' },
      ])
    },
  )

  test.each([
    ['UTF-16', (yaml) => Buffer.from(`\ufeff${yaml}`, 'utf16le')],
    ['a byte-order mark and CRLF', (yaml) => `\ufeff${yaml.replaceAll('\n', '\r\n')}`],
    ['Windows-1252', (yaml) => Buffer.from(yaml, 'latin1')],
  ])('a configuration and a report in %s read like clean ones', async (_, save) => {
    const yaml = rules({
      café: { text: 'café' },
      durée: { file: 'mon résumé.txt', capture: 'durée: (.*)$', goal: 'none' },
    })
    const repo = Repo.create({
      'ratchet.yml': save(yaml['ratchet.yml']),
      'a.ts': 'café',
      'mon résumé.txt': save('durée: 1,5 s\n'),
    })
    expect((await repo.check(['--all'])).of).toMatchObject({
      café: { value: 1 },
      durée: { value: 1.5, unit: 's' },
    })
  })
})
