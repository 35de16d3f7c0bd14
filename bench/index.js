// npm run bench [-- [--only CASE,CASE] [--runs N] [--bundle FOLDER] [REPOSITORY]]
// docs/performance.md explains the cases and holds the current figures.
import { cpus, totalmem } from 'node:os'
import { parseArgs } from 'node:util'
import { amounts } from './amounts.js'
import { ast } from './ast.js'
import { changes } from './changes.js'
import { cycles } from './cycles.js'
import { full } from './full.js'
import { layout } from './layout.js'
import { presets } from './presets.js'
import { reports } from './reports.js'
import { scaling } from './scaling.js'
import { createBench } from './timing.js'
import { workspace } from './workspace.js'

const CASES = { full, changes, scaling, reports, amounts, ast, layout, presets, workspace, cycles }

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: Object.keys(CASES).join() },
    runs: { type: 'string', default: '5' },
    bundle: { type: 'string', default: 'dist' },
  },
})
const names = values.only.split(',')
const unknown = names.find((name) => !(name in CASES))
if (unknown) throw new Error(`There is no case "${unknown}"; use ${Object.keys(CASES).join(', ')}`)

const bench = createBench({ runs: Number(values.runs), bundle: values.bundle, repository: positionals[0] })
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB; ${bench.versions}`,
)
console.log(`Medians of ${values.runs} runs, with the files in the page cache.\n`)
console.log('| Case | Time | Ratio | Peak memory | Target |\n| :-- | --: | --: | --: | :-- |')
for (const name of names) await CASES[name](bench)
