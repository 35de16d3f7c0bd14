import { commit, configOf, golang, mainCorpus, write } from './corpus.js'
import { FIFTY, ratchetsOf, ripgrep, TEN } from './patterns.js'
import { agree, run } from './timing.js'

/** Ripgrep told to read an expression as we do: over the whole file, with an ASCII \w. */
async function verify(stdout, patterns, globs, cwd) {
  const totals = JSON.parse(stdout).ratchets.map(({ value }) => value)
  for (const [index, pattern] of patterns.entries()) {
    const counts = await run(ripgrep([pattern], globs, '--multiline', '--no-unicode', '--engine=auto'), { cwd })
    agree(pattern, totals[index], counts.stdout.split('\n').reduce((sum, count) => sum + Number(count), 0))
  }
  return totals
}

async function count(bench, name, { folder: cwd, globs }, patterns, most) {
  write(cwd, configOf(ratchetsOf(patterns, globs)))
  commit(cwd)
  // Look-arounds take ripgrep's other engine, which is slow enough to be timed once.
  const slow = patterns === FIFTY
  const yardstick = await bench.time(ripgrep(patterns, globs, ...(slow ? ['--multiline', '--no-unicode', '--pcre2'] : [])), { cwd, runs: slow ? 1 : undefined })
  const ours = await bench.time(bench.check('--no-cache'), { cwd })
  const totals = await verify(ours.stdout, patterns, globs, cwd)
  bench.report(`${name}: one ripgrep pass`, yardstick)
  bench.report(`${name}: full count (${totals.reduce((a, b) => a + b)} matches, each total as ripgrep's)`, ours, yardstick, most)
}

export async function full(bench) {
  const corpus = mainCorpus(bench)
  await count(bench, '10 patterns', corpus, TEN, { ratio: 1.5, megabytes: 400 })
  await count(bench, '50 patterns', corpus, FIFTY, { megabytes: 400 })
  if (!bench.repository) await count(bench, 'Go, 10 patterns', { folder: golang(), globs: ['*.go'] }, TEN)
}
