import { expect, test } from 'vitest'
import { pathLocator } from '../../../src/measure/build/locate.js'

const FILES = [
  'index.js',
  'main.go',
  'src/a.ts',
  'src/my café.ts',
  'pkg/db/db.go',
  'packages/a/src/index.ts',
  'packages/b/src/index.ts',
  'packages/b/lib/only.ts',
  'service/api/api.go',
  'core/src/main/java/com/acme/App.java',
  'web/src/main/java/com/acme/App.java',
]
const COMMAND = 'the output of "lint packages/a/src"'
const { locate } = pathLocator('/work/repo', FILES)

test.each([
  ['src/a.ts', 'src/a.ts'],
  ['./src/../src/a.ts', 'src/a.ts'],
  ['src\\a.ts', 'src/a.ts'],
  ['../src/a.ts', 'src/a.ts'],
  ['/work/repo/src/a.ts', 'src/a.ts'],
  ['/home/runner/work/app/app/src/a.ts', 'src/a.ts'],
  ['/home/runner/work/app/app/index.js', 'index.js'],
  ['D:\\a\\app\\src\\a.ts', 'src/a.ts'],
  ['file:///work/repo/src/my%20caf%C3%A9.ts', 'src/my café.ts'],
  ['file:///c%3A/app/src/a.ts', 'src/a.ts'],
  ['lib/only.ts', 'packages/b/lib/only.ts'],
  ['/app/lib/only.ts', 'packages/b/lib/only.ts'],
  ['github.com/acme/app/v2/pkg/db/db.go', 'pkg/db/db.go'],
  ['app/main.go', 'main.go'],
  ['example.com/thing/api/api.go', 'service/api/api.go'],
])('%s is %s', (path, file) => {
  expect(locate(path, COMMAND)).toBe(file)
})

test.each([
  'node_modules/x/index.js',
  '/work/repo/node_modules/x/index.js',
  '/ci/app/node_modules/x/index.js',
  '/ci/app/node_modules/x/src/a.ts',
  '/ci/app/node_modules/x/lib/only.ts',
  '/root/go/pkg/mod/example.com/x@v1/main.go',
  'dist/index.js',
  '/ci/app/dist/index.js',
  '/work/repo/tmp/src/a.ts',
  'src/index.ts',
  'com/acme/App.java',
  '',
])('%j is no file of the repository, or could be several', (path) => {
  expect(locate(path, COMMAND)).toBeNull()
})

test.each([
  ['src/index.ts', 'packages/a/coverage/lcov.info', 'packages/a/src/index.ts'],
  ['src/index.ts', 'packages/b/lcov.info', 'packages/b/src/index.ts'],
  ['../b/src/index.ts', 'packages/a/lint.json', 'packages/b/src/index.ts'],
  ['/app/src/index.ts', 'packages/b/lcov.info', 'packages/b/src/index.ts'],
  ['com/acme/App.java', 'web/target/site/jacoco.xml', 'web/src/main/java/com/acme/App.java'],
])("%s in %s is settled by the report's folder", (path, report, file) => {
  expect(locate(path, report)).toBe(file)
})

test('letter case does not matter under a root on Windows', () => {
  expect(pathLocator('C:\\Work\\Repo', FILES).locate('c:\\work\\repo\\SRC\\A.ts', COMMAND)).toBe('src/a.ts')
})
