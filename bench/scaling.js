import { configOf, generated, write } from './corpus.js'
import { agree } from './timing.js'

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n))
const files = (count, text) => Object.fromEntries(times(count, (n) => [`src/${n % 100}/${n}.c`, text(n)]))
const filler = (n) => times(100, (line) => `int value_${n}_${line} = compute(${line});\n`).join('')

/** Each gives the base's files, the change, and how many findings are new. A limit on memory may follow. */
const SHAPES = {
  files: [5000, (count) => [files(count, (n) => `${filler(n)}TODO\n`), { 'new.c': 'TODO' }, 1]],
  findings: [
    20_000,
    (count) => [
      { 'a.c': times(count, (n) => `TODO ${n}\n`).join('') },
      { 'a.c': times(2 * count, (n) => `TODO ${n}x\n`).join('') },
      count,
    ],
    { megabytes: 600 },
  ],
  'findings on one line': [
    20_000,
    (count) => {
      const line = times(count, (n) => `v${n}=TODO(${n});`).join('')
      return [{ 'a.c': line }, { 'a.c': `start();${line}last=TODO();` }, 1]
    },
  ],
  'changed files': [
    500,
    (count) => [
      files(count, (n) => `${filler(n)}TODO\n`),
      files(count, (n) => `TODO ${n}\n${filler(n)}TODO\n`),
      count,
    ],
  ],
  'duplicate lines': [
    20_000,
    (count) => [
      { 'a.c': 'TODO\n}\n'.repeat(count) },
      { 'a.c': `x\n${'TODO\nTODO\n}\n'.repeat(count)}x` },
      count,
    ],
  ],
}

export async function scaling(bench) {
  for (const [name, [small, shape, most]] of Object.entries(SHAPES)) {
    const timed = []
    for (const count of [small, 10 * small]) {
      const [before, after, added] = shape(count)
      const cwd = generated({ ...configOf({ todo: { text: 'TODO' } }), ...before })
      write(cwd, after)
      timed.push(...(await bench.race([{ command: bench.check('--no-cache'), cwd }])))
      agree(`${count} ${name}`, JSON.parse(timed.at(-1).stdout).ratchets[0].new.length, added)
    }
    bench.report(`${10 * small} ${name}, against ${small}`, timed[1], timed[0], { ratio: 12, ...most })
  }
}
