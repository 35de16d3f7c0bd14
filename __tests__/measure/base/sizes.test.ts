import { expect, test } from 'vitest'
import { withChange } from '../../harness/judge.js'
import { laptop } from '../../harness/measured-project.js'
import { rules } from '../../harness/repo.js'

const BUILD = `const { mkdirSync, readFileSync, writeFileSync } = require('fs')
const paths = [__filename, require('url').pathToFileURL(__filename), __dirname.replace(/[^a-z\\d]+/gi, '_')]
mkdirSync('dist', { recursive: true })
writeFileSync('dist/app.js', JSON.stringify(paths) + readFileSync('app.js'))
`

test.each([
  ['a document', { 'README.md': 'More' }, 'pass', 0],
  ['one byte of code', { 'app.js': 'run();' }, 'fail', 1],
])('a bundle holds its own path, and the change adds %s', async (_, change, outcome, delta) => {
  const build = { 'base-setup': 'node build.cjs', 'on-missing-base': 'measure' }
  const ratchets = {
    built: { run: 'node build.cjs && echo 0', goal: 'none' },
    plain: { size: 'dist', ...build },
    packed: { size: 'dist', compress: 'gzip', ...build },
  }
  const files = { ...rules(ratchets), 'build.cjs': BUILD, 'app.js': 'run()', '.gitignore': 'dist' }
  const { of } = await laptop(files, change).check()
  expect(of.plain).toMatchObject({ outcome, delta })
  if (delta === 0) expect(of.packed.delta).toBe(0)
})

test('a size that differs from a stored one names the file that holds the path', () =>
  withChange({ size: 'dist' }, {}, {}, async ({ repo, base, head, notes, checkAt }) => {
    repo.write({ 'dist/a.js': 'a()', 'dist/b.js': '// /ci/src/b.js' })
    await notes().record(base, [await checkAt(base)])
    repo.write({ 'dist/b.js': `// ${repo.dir}/src/b.js` })
    const { remarks } = await checkAt(head, { stores: [notes().ours] })
    expect(remarks).toEqual([expect.stringContaining(`dist/b.js holds the absolute path ${repo.dir}`)])
  }))
