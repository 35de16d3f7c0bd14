import { commit, configOf, golang, write } from './corpus.js'
import { agree } from './timing.js'

/** Each rule, and what @ast-grep/cli 0.45.3 counts in Debian's golang-1.19-src. The last has no literal, so every file is parsed. */
const RULES = [
  ['panic($A)', 3202],
  ['$A.Close()', 2597],
  [{ kind: 'go_statement' }, 1441],
]

export async function ast(bench) {
  if (bench.repository) return
  const cwd = golang()
  write(
    cwd,
    configOf(Object.fromEntries(RULES.map(([ast], index) => [`rule-${index}`, { ast, include: '*.go' }]))),
  )
  commit(cwd)
  // The target is memory, and one run takes half a minute.
  const [ours] = await bench.race([{ command: bench.check('--no-cache'), cwd }], 1)
  const { ratchets } = JSON.parse(ours.stdout)
  for (const [index, [rule, count]] of RULES.entries())
    agree(JSON.stringify(rule), ratchets[index].value, count)
  bench.report(`Go, ${RULES.length} syntax rules: full count, one run`, ours, undefined, { megabytes: 1000 })
}
