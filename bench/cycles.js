import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { configOf, generated, write } from './corpus.js'
import { agree, HOME } from './timing.js'

const PACKAGES = 10
const FILES = 100
/** In each package, so many of the last files form a cycle. */
const TANGLED = 7

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n))
const body = (n) =>
  times(
    40,
    (line) =>
      `/** Step ${line}. */\nexport function step${line}(value: number): string {\n  return \`\${value * ${n}} of ${line}\`\n}\n`,
  ).join('')

/** Each file imports the next few of its package, and the next package through an alias. */
function source(p, f) {
  const later = [1, 2, 5].filter((step) => f + step < FILES).map((step) => `./file${f + step}.js`)
  const others = [
    ...(f === FILES - 1 ? [`./file${FILES - TANGLED}`] : []),
    ...(p + 1 < PACKAGES ? [`@acme/p${p + 1}/file${f}`] : []),
  ]
  return (
    [...later, ...others]
      .map((name, n) => `import { step0 as other${n} } from '${name}'\nother${n}(1)\n`)
      .join('') + body(f)
  )
}

function dependencyCruiser() {
  const folder = join(HOME, 'dependency-cruiser')
  const program = join(folder, 'node_modules/dependency-cruiser/bin/dependency-cruise.mjs')
  if (!existsSync(program))
    execFileSync(
      'npm',
      ['install', '--prefix', folder, 'dependency-cruiser@16', 'typescript@5', '@swc/core'],
      { stdio: 'ignore' },
    )
  return program
}

/** The peer's rule is its own for cycles. Its cache stays off, as it is empty in CI. */
const peerConfig = (parser) =>
  JSON.stringify({
    forbidden: [{ name: 'cycle', from: {}, to: { circular: true } }],
    options: { parser, tsConfig: { fileName: 'tsconfig.json' } },
  })

async function againstPeer(bench) {
  const paths = Object.fromEntries(times(PACKAGES, (p) => [`@acme/p${p}/*`, [`packages/p${p}/src/*`]]))
  const parsers = ['tsc', 'swc']
  const cwd = generated({
    ...Object.fromEntries(
      times(PACKAGES, (p) => times(FILES, (f) => [`packages/p${p}/src/file${f}.ts`, source(p, f)])).flat(),
    ),
    ...Object.fromEntries(parsers.map((parser) => [`${parser}.json`, peerConfig(parser)])),
    ...configOf({ tangles: { cycles: 'file' } }),
    'tsconfig.json': JSON.stringify({ compilerOptions: { baseUrl: '.', paths } }),
  })
  write(cwd, { 'packages/p0/src/file0.ts': `${source(0, 0)}export const edited = true\n` })
  const program = dependencyCruiser()
  const [ours, ...peers] = await bench.race([
    { command: bench.check(), cwd },
    ...parsers.map((parser) => ({
      command: [bench.node, program, '-c', `${parser}.json`, '-T', 'json', 'packages'],
      cwd,
    })),
  ])
  agree('files on cycles', JSON.parse(ours.stdout).ratchets[0].value, PACKAGES * TANGLED)
  for (const { stdout } of peers) {
    const tangled = JSON.parse(stdout).modules.filter(({ dependencies }) =>
      dependencies.some(({ circular }) => circular),
    )
    agree('files on cycles, by dependency-cruiser', PACKAGES * TANGLED, tangled.length)
  }
  const [fastest] = peers.toSorted((a, b) => a.seconds - b.seconds)
  bench.report(`Cycles in ${PACKAGES * FILES} files, against dependency-cruiser`, ours, fastest, {
    ratio: 0.1,
  })
}

/** The change closes a chain of all the files. */
function chain(bench, length) {
  const path = (n) => `src/${n % 100}/file${n}.ts`
  const link = (n) => `import '../${n % 100}/file${n}.js'\n`
  const cwd = generated(
    {
      ...Object.fromEntries(times(length, (n) => [path(n), n + 1 < length ? link(n + 1) : ''])),
      ...configOf({ tangles: { cycles: 'file' } }),
    },
    `chain-${length}`,
  )
  write(cwd, { [path(length - 1)]: link(0) })
  return { command: bench.check(), cwd }
}

export async function cycles(bench) {
  await againstPeer(bench)
  const [short, long] = await bench.race([chain(bench, 5000), chain(bench, 50_000)])
  agree('files on the cycle', JSON.parse(long.stdout).ratchets[0].value, 50_000)
  bench.report('A cycle through 50,000 files, against 5,000', long, short, { ratio: 12 })
}
