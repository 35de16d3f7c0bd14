import { expect, test } from 'vitest'
import { touchedBy } from '../../src/compare/touched.js'

const PACKAGES = ['apps/web', 'apps/web/plugin', 'packages/db']

test.each([
  [['packages/db/src/a.ts'], ['packages/db']],
  [['packages/db/README.md'], ['packages/db']],
  [['apps/web/plugin/a.ts'], ['apps/web/plugin']],
  [['README.md', 'LICENSE', '.gitignore', 'docs/a.png', '.github/workflows/ci.yml', 'packages/new/a.ts'], []],
  [['tsconfig.base.json'], PACKAGES],
  [['requirements.txt'], PACKAGES],
  [['packages/tsconfig.json'], ['packages/db']],
  [['pnpm-lock.yaml'], PACKAGES],
  [['pnpm-lock.yaml', 'packages/db/package.json'], ['packages/db']],
  [['uv.lock', 'packages/new/pyproject.toml'], []],
  [['yarn.lock', 'package.json', 'packages/db/package.json'], PACKAGES],
  [['pnpm-workspace.yaml', 'packages/db/package.json'], PACKAGES],
])('%j touches %j', (changed, touched) => {
  expect([...touchedBy(changed, PACKAGES).keys()].sort()).toEqual(touched)
})
