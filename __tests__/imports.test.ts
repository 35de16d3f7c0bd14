import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { places } from './harness/process.js'
import { Repo, rules } from './harness/repo.js'

const { layers, 'pure-folders': pure, tangles } = parse(readFileSync('ratchet.yml', 'utf8')).ratchets

test('each folder of src/ is a layer', () => {
  const folders = readdirSync('src', { withFileTypes: true }).filter((entry) => entry.isDirectory())
  expect(layers.layers.toSorted()).toEqual(folders.map(({ name }) => `src/${name}`).sort())
})

test("the project's own ratchets find no import against the order of its folders, until one is added", async () => {
  const repo = Repo.create(rules({ layers, pure, tangles }))
  cpSync('src', join(repo.dir, 'src'), { recursive: true })
  repo.write({
    'src/model/a.ts': "import type { A } from '../config/load.js'\nimport './b.js'",
    'src/model/b.ts': "\nimport './a.js'",
    'src/compare/a.ts': "await import('../repo/git/tree.js')",
  })
  const { json } = await repo.check()
  expect(
    json.ratchets.map((ratchet) => [ratchet.value, ...places(ratchet.new), ...ratchet.warnings]),
  ).toEqual([
    [1, 'src/model/a.ts:1'],
    [1, 'src/compare/a.ts:1'],
    [2, 'src/model/a.ts:2', 'src/model/b.ts:2'],
  ])
})
