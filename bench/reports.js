import { configOf, generated, write } from './corpus.js'
import { agree } from './timing.js'

const BYTES = 100_000_000
const SOURCES = 1000
const ITEMS = 200_000

const message = (n) => `The value "item${n}" is assigned and never used anywhere in this module`
const path = (n) => `src/file${n % SOURCES}.ts`
const hits = (make) => Array.from({ length: 100 }, (_, line) => make(line + 1, line % 2)).join('')
const diagnostic = (n) =>
  JSON.stringify({
    message: message(n),
    location: { path: path(n), range: { start: { line: n + 1, column: 1 } } },
    severity: 'WARNING',
    code: { value: 'unused' },
  })

/** What a ratchet needs beside the shape's name as its format. */
const KEYS = {
  lines: { capture: String.raw`^(?<level>\w+) (?<rule>\S+): (?<path>\S+) (?<message>.*)` },
  rdjsonl: { format: 'rdjson' },
}

/** For each format: the opening, the nth piece, what joins pieces, the closing, and the value for n pieces. */
const SHAPES = {
  lcov: [
    '',
    (n) => `SF:lib/file${n}.ts\n${hits((line, hit) => `DA:${line},${hit}\n`)}end_of_record\n`,
    '',
    '',
    () => 50,
  ],
  cobertura: [
    '<coverage><packages><package><classes>',
    (n) =>
      `<class name="c" filename="lib/file${n}.ts"><lines>${hits((line, hit) => `<line number="${line}" hits="${hit}"/>`)}</lines></class>`,
    '\n',
    '</classes></package></packages></coverage>',
    () => 50,
  ],
  junit: [
    '<testsuites><testsuite>',
    (n) => `<testcase name="${message(n).replaceAll('"', '')}"><skipped/></testcase>`,
    '\n',
    '</testsuite></testsuites>',
    (n) => n,
  ],
  sarif: [
    '{"version":"2.1.0","runs":[{"tool":{"driver":{"name":"lint"}},"results":[',
    (n) =>
      JSON.stringify({
        ruleId: 'unused',
        message: { text: message(n) },
        locations: [
          { physicalLocation: { artifactLocation: { uri: path(n) }, region: { startLine: n + 1 } } },
        ],
      }),
    ',',
    ']}]}',
    (n) => n,
  ],
  gnu: ['', (n) => `${path(n)}:${n + 1}:1: warning: ${message(n)} [-Wunused]\n`, '', '', (n) => n],
  lines: ['', (n) => `warning unused: ${path(n)} ${message(n)}\n`, '', '', (n) => n],
  codeclimate: [
    '[',
    (n) =>
      JSON.stringify({
        description: message(n),
        check_name: 'unused',
        fingerprint: String(n),
        severity: 'minor',
        location: { path: path(n), lines: { begin: n + 1 } },
      }),
    ',',
    ']',
    (n) => n,
  ],
  rdjson: ['{"diagnostics":[', diagnostic, ',', ']}', (n) => n],
  rdjsonl: ['', diagnostic, '\n', '\n', (n) => n],
  cargo: [
    '',
    (n) =>
      JSON.stringify({
        reason: 'compiler-message',
        message: {
          rendered: `warning: ${message(n)}\n --> ${path(n)}:${n + 1}:1\n`,
          message: message(n),
          level: 'warning',
          code: { code: 'unused' },
          spans: [{ file_name: path(n), line_start: n + 1, column_start: 1, is_primary: true }],
        },
      }),
    '\n',
    '\n{"reason":"build-finished","success":true}\n',
    (n) => n,
  ],
  pyright: [
    '{"generalDiagnostics":[',
    (n) =>
      JSON.stringify({
        file: path(n),
        severity: 'warning',
        message: message(n),
        range: { start: { line: n, character: 0 }, end: { line: n, character: 9 } },
        rule: 'reportUnusedVariable',
      }),
    ',',
    '],"summary":{"filesAnalyzed":1000}}',
    (n) => n,
  ],
}

/** The quickest way to take lines from `readline`: its events, and large reads. */
const SPLIT_LINES = `
let lines = 0
const input = require('node:fs').createReadStream('report', { highWaterMark: 1 << 20 })
require('node:readline').createInterface({ input }).on('line', () => lines++).on('close', () => console.log(lines))`

async function throughFields(bench, sources) {
  const items = Array.from({ length: ITEMS }, (_, n) => ({
    id: `item-${n}`,
    rule: 'unused',
    message: message(n),
    at: { path: path(n), line: n + 1 },
  }))
  const fields = {
    key: 'id',
    rule: 'rule',
    message: 'message',
    path: 'at.path',
    line: 'at.line',
    level: '^^.level',
  }
  const report = { file: 'report', format: 'json', path: '$.runs[*].items[?@.rule]', fields }
  const cwd = generated({ ...sources, ...configOf({ report }), '.gitignore': 'report' })
  write(cwd, { report: JSON.stringify({ runs: [{ level: 'warning', items }] }) })
  const [ours] = await bench.race([{ command: bench.check('--all'), cwd }])
  agree('fields', JSON.parse(ours.stdout).ratchets[0].value, ITEMS)
  bench.report('200,000 findings through `fields`', ours, undefined, { seconds: 3, megabytes: 500 })
}

export async function reports(bench) {
  const sources = Object.fromEntries(Array.from({ length: SOURCES }, (_, n) => [path(n), '']))
  await throughFields(bench, sources)
  for (const [format, [opening, piece, joiner, closing, valueFor]] of Object.entries(SHAPES)) {
    const pieces = []
    for (let size = 0; size < BYTES; size += pieces.at(-1).length) pieces.push(piece(pieces.length))
    const cwd = generated({
      ...sources,
      ...configOf({ report: { file: 'report', format, ...KEYS[format] } }),
      '.gitignore': 'report',
    })
    write(cwd, { report: opening + pieces.join(joiner) + closing })
    const isLcov = format === 'lcov'
    const commands = [bench.check('--all'), ...(isLcov ? [[bench.node, '-e', SPLIT_LINES]] : [])]
    const [ours, peer] = await bench.race(
      commands.map((command) => ({ command, cwd })),
      isLcov ? undefined : 1,
    )
    agree(format, JSON.parse(ours.stdout).ratchets[0].value, valueFor(pieces.length))
    const most = isLcov ? { ratio: 1.2, megabytes: 400 } : { seconds: 10, megabytes: 500 }
    bench.report(`A 100 MB \`${format}\` report`, ours, peer, most)
  }
}
