import { commit, configOf, golang, mainCorpus, write } from './corpus.js'
import { FIFTY, OTHER_TEN, ratchetsOf, ripgrep, TEN } from './patterns.js'
import { agree, run } from './timing.js'

/** Ripgrep reads an expression as we do: over the whole file if it can span lines, and with an ASCII \w. */
async function verify(stdout, patterns, globs, cwd) {
  const totals = JSON.parse(stdout).ratchets.map(({ value }) => value)
  for (const [index, pattern] of patterns.entries()) {
    const flags = ['--engine=auto', ...(/\\[sn]|\[\^/.test(pattern) ? ['--multiline'] : [])]
    const counts = (await run(ripgrep([pattern], globs, ...flags), { cwd })).stdout.split('\n')
    agree(
      pattern,
      totals[index],
      counts.reduce((sum, count) => sum + Number(count), 0),
    )
  }
  return totals.reduce((a, b) => a + b)
}

async function count(bench, name, { folder: cwd, globs }, patterns, most) {
  write(cwd, configOf(ratchetsOf(patterns, globs)))
  commit(cwd)
  // One pass with look-arounds takes ripgrep's other engine, which is far slower, so the ten are the yardstick for the fifty.
  const [yardstick, ours] = await bench.race([
    { command: ripgrep(patterns === FIFTY ? TEN : patterns, globs), cwd },
    { command: bench.check('--no-cache'), cwd },
  ])
  const total = await verify(ours.stdout, patterns, globs, cwd)
  if (patterns !== FIFTY) bench.report(`${name}: one ripgrep pass`, yardstick)
  bench.report(`${name}: full count, ${total} matches`, ours, yardstick, most)
}

export async function full(bench) {
  const corpus = mainCorpus(bench)
  await count(bench, '10 patterns', corpus, TEN, { ratio: 1, megabytes: 400 })
  await count(bench, '10 other patterns', corpus, OTHER_TEN, { ratio: 1, megabytes: 400 })
  await count(bench, '50 patterns', corpus, FIFTY, { ratio: 3, megabytes: 400 })
  if (!bench.repository) await count(bench, 'Go, 10 patterns', { folder: golang(), globs: ['*.go'] }, TEN)
}
