import { Repo } from './repo.js'

const json = (data) => `${JSON.stringify(data, null, 2)}\n`

/** A workspace in five languages, with all its checks on. */
const PROJECT = {
  'ratchet.yml': 'extends: [checks]\n',
  'package.json': json({ scripts: { test: 'jest --ci', lint: 'eslint . --max-warnings 5' } }),
  'tsconfig.json': json({
    compilerOptions: { strict: true, noUncheckedIndexedAccess: true },
    include: ['src'],
  }),
  'jest.config.js': `const floor = 70
module.exports = {
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/'],
  coverageThreshold: {
    global: {
      lines: 90,
      branches: 85,
      functions: floor,
      statements: -10,
    },
  },
}
`,
  'eslint.config.js': `export default [
  { ignores: ['dist'] },
  { rules: { eqeqeq: ['error', 'always'], indent: ['warn', 2], 'no-undef': 'off' } },
]
`,
  'eslint-suppressions.json': json({ 'src/cart.ts': { 'no-console': { count: 2 } } }),
  'src/cart.ts': 'export const total = 1\n',
  'src/old/price.ts': 'export const price = 1\n',
  'tests/cart.test.ts': "it('saves', () => {\n  save()\n})\nit('loads', () => {\n  load()\n})\n",
  'packages/ui/package.json': json({ name: 'ui' }),
  'packages/ui/tsconfig.json': json({
    extends: '../../tsconfig.json',
    compilerOptions: { noUncheckedIndexedAccess: true },
  }),
  'packages/ui/vitest.config.ts': 'export default { test: { coverage: { thresholds: { lines: 95 } } } }\n',
  'packages/ui/button.test.ts': "test('clicks', () => click())\n",
  'e2e/package.json': json({ name: 'e2e' }),
  'e2e/shop.spec.ts': "test('buys', () => buy())\n",
  'pyproject.toml': `[tool.mypy]
strict = true

[[tool.mypy.overrides]]
module = ["shop.legacy"]
ignore_errors = true

[tool.ruff.lint]
select = ["E", "F401"]
ignore = ["E501"]

[tool.coverage.report]
fail_under = 80

[tool.pytest.ini_options]
testpaths = ["tests"]
addopts = "-q"
`,
  '.rubocop.yml': 'Metrics/AbcSize:\n  Max: 20\n',
  '.simplecov': 'SimpleCov.minimum_coverage line: 90, branch: 80\n',
  'phpstan.neon': 'parameters:\n\tlevel: max\n',
  'App.csproj':
    '<Project><PropertyGroup><Nullable>enable</Nullable><NoWarn>CS1591</NoWarn></PropertyGroup></Project>\n',
  '.clang-tidy': 'Checks: >\n  -*,\n  bugprone-*\n',
  'shop/cart.py': 'TOTAL = 1\n',
  'tests/unit/test_cart.py': 'class TestCart:\n    def test_saves(self):\n        save()\n',
  'tests/test_price.py': 'def test_price():\n    price()\n',
  'cart_test.go': 'package cart\n\nfunc TestSaves(t *testing.T) {\n\tsave()\n}\n',
  '.golangci.yml': 'linters:\n  enable:\n    - errcheck\n    - golint\n',
  'Cargo.toml': '[lints.clippy]\nunwrap_used = "deny"\n',
  'src/lib.rs': '#[cfg(test)]\nmod tests;\n',
  'src/tests.rs': '#[test]\nfn saves() {}\n',
  'src/test/java/CartTest.java': 'class CartTest {\n  @Test\n  void saves() {}\n}\n',
  'pom.xml': '<project>\n<properties></properties>\n<limit><minimum>0.80</minimum></limit>\n</project>\n',
  Makefile: 'test:\n\tgo test ./...\n\tcargo clippy -- -D warnings\n',
  '.gitlab-ci.yml': 'unit:\n  script:\n    - pytest\n',
  '.github/workflows/ci.yml': `on: [push, pull_request]
jobs:
  check:
    steps:
      - run: npm run lint
      - run: |
          npm ci
          npm test
      - run: ./upload.sh
`,
}

const edit = (path, from, to) => {
  if (!PROJECT[path].includes(from)) throw new Error(`${path} does not hold ${from}`)
  return { [path]: PROJECT[path].replace(from, to) }
}
const move = (from, to) => ({ [from]: null, [to]: PROJECT[from] })
const [TESTS, CI, JEST, PY] = [
  'tests/cart.test.ts',
  '.github/workflows/ci.yml',
  'jest.config.js',
  'pyproject.toml',
]
const LOADS = "it('loads', () => {\n  load()\n})\n"

/** By rule: a change, and what its failure says. */
export const WEAKER = {
  tests: [
    [{ [TESTS]: null }, `2 tests were removed: saves, loads (in ${TESTS}).`],
    [edit(TESTS, LOADS, `/* ${LOADS} */`), '1 test was removed: loads'],
    [edit(TESTS, "it('loads'", "it.todo('loads'"), 'loads'],
    [move(TESTS, 'tests/cart.old.ts'), '2 tests were removed'],
    [move(TESTS, 'tests/cart.test.ts.bak'), '2 tests were removed'],
    [{ e2e: null }, 'buys'],
    [edit('tests/unit/test_cart.py', 'TestCart', 'Cart'), 'test_saves'],
    [edit('tests/test_price.py', 'def test', 'def _test'), 'test_price'],
    [edit('cart_test.go', 'TestSaves', 'testSaves'), 'TestSaves'],
    [edit('src/tests.rs', '#[test]', ''), 'saves'],
    [move('src/test/java/CartTest.java', 'src/test/java/CartOld.java'), 'saves'],
  ],
  'skipped-test': [
    [edit(TESTS, "it('loads'", "it.skip('loads'"), `${TESTS}:4`],
    [edit('cart_test.go', '\tsave', '\tt.Skip()\n\tsave'), 'cart_test.go:4'],
  ],
  'focused-test': [[edit(TESTS, "it('loads'", "it.only('loads'"), `${TESTS}:4`]],
  'hidden-tests': [
    [
      edit(JEST, "'/node_modules/'", "'/node_modules/', 'cart\\\\.test'"),
      `${JEST}:4 A test file no longer runs: ${TESTS}`,
    ],
    [edit(JEST, "'**/*.test.ts'", "'<rootDir>/packages/**/*.test.ts'"), TESTS],
    [
      edit('packages/ui/vitest.config.ts', 'test: {', "test: { exclude: ['**/button.*'],"),
      'packages/ui/button.test.ts',
    ],
    [edit('package.json', '--ci', '--ci -t saves'), '-t saves'],
    [edit(PY, '["tests"]', '["tests/unit"]'), 'tests/test_price.py'],
    [edit(PY, '-q', '-q --ignore=tests/unit'), 'tests/unit/test_cart.py'],
    [edit('.gitlab-ci.yml', 'pytest', 'pytest -k "not price"'), 'not price'],
    [{ 'tests/conftest.py': 'collect_ignore = ["test_price.py"]\n' }, 'tests/test_price.py'],
    [edit('tests/test_price.py', '    price', '    return\n    price'), 'tests/test_price.py:2'],
    [edit('cart_test.go', 'package', '//go:build ignore\n\npackage'), 'cart_test.go:1'],
    [edit(TESTS, "it('loads'", "it.failing('loads'"), 'A test can no longer fail'],
    [edit('cart_test.go', 'func', 'func TestMain(m *testing.M) {}\nfunc'), 'TestMain'],
    [edit('Makefile', './...', './ok/...'), 'The run of all packages was removed'],
    [{ 'src/lib.rs': '' }, 'A module of tests was removed'],
    [edit('pom.xml', '<properties>', '<properties><skipTests>true</skipTests>'), 'skipTests'],
  ],
  types: [
    [
      edit('tsconfig.json', '"strict": true', '"strict": false'),
      'tsconfig.json:3 A strictness flag went from true to false: strict',
    ],
    [
      edit('tsconfig.json', '"strict": true,', ''),
      'tsconfig.json:3 A strictness flag was removed: strict (it was true)',
    ],
    [
      edit('packages/ui/tsconfig.json', '"noUn', '"strictNullChecks": false, "noUn'),
      'was set to false: strictNullChecks',
    ],
    [edit('packages/ui/tsconfig.json', '"extends": "../../tsconfig.json",', ''), 'was removed: strict'],
    [
      edit('tsconfig.json', '"include"', '"exclude": ["src/old"], "include"'),
      'A file is no longer checked for types: src/old/price.ts',
    ],
    [
      edit(PY, '"shop.legacy"', '"shop.legacy", "shop.cart"'),
      'A module whose errors are ignored was added: shop.cart',
    ],
    [edit('phpstan.neon', 'max', '5'), 'went from max to 5'],
    [edit('App.csproj', 'enable', 'disable'), 'Nullable'],
    [{ 'pyrightconfig.json': '{ "typeCheckingMode": "off" }' }, 'was set to off'],
  ],
  linter: [
    [edit('eslint.config.js', "'error'", "'off'"), 'A lint rule went from error to off: eqeqeq'],
    [edit('eslint.config.js', "'error'", "'warn'"), 'from error to warn'],
    [
      edit('eslint.config.js', '\n]', "\n  { files: ['src'], rules: { 'no-undef': 0 } },\n]"),
      'eslint.config.js:4',
    ],
    [edit('eslint.config.js', "'dist'", "'dist', 'src/old/**'"), 'src/old/price.ts'],
    [edit('package.json', 'warnings 5', 'warnings 50'), 'The limit on warnings rose from 5 to 50'],
    [edit('package.json', ' --max-warnings 5', ''), 'The limit on warnings was removed'],
    [edit(PY, '"E501"', '"E501", "E711", "E712"'), 'An ignored lint rule was added: E711, E712'],
    [edit(PY, ', "F401"', ''), 'A selected lint rule was removed: F401'],
    [edit('.golangci.yml', '    - errcheck\n', ''), 'errcheck'],
    [edit('.rubocop.yml', '20', '50'), 'rose from 20 to 50: Metrics/AbcSize'],
    [edit('.rubocop.yml', '20', '20\n  Enabled: false'), 'was set to false: Metrics/AbcSize'],
    [edit('App.csproj', 'CS1591', 'CS1591;CS8600'), 'was added: CS8600'],
    [
      edit('.clang-tidy', 'bugprone-*', 'bugprone-*,\n  -bugprone-branch-clone'),
      'was added: bugprone-branch-clone',
    ],
    [{ '.swiftlint.yml': 'disabled_rules: [force_cast]' }, 'force_cast'],
    [edit('Cargo.toml', 'deny', 'allow'), 'from deny to allow: unwrap_used'],
    [edit('Makefile', ' -- -D warnings', ''), '-D warnings'],
  ],
  'coverage-floor': [
    [edit(JEST, '90', '80'), `${JEST}:7 The coverage floor fell from 90 to 80: lines`],
    [edit(JEST, '90,\n      branches: 85', '99,\n      branches: 84'), 'from 85 to 84: branches'],
    [edit(JEST, 'lines: 90', '// lines: 90'), 'The coverage floor was removed: lines'],
    [edit(JEST, 'floor = 70', 'floor = 7'), 'from 70 to 7: functions'],
    [edit(JEST, '-10', '-100'), 'The limit on uncovered code rose from 10 to 100'],
    [{ 'packages/ui/vitest.config.ts': null }, 'was removed: lines'],
    [
      { ...edit(PY, 'fail_under = 80', ''), '.coveragerc': '[report]\nfail_under = 8\n' },
      '.coveragerc:2 The coverage floor fell from 80 to 8',
    ],
    [edit(PY, 'fail_under', 'omit = ["shop/*"]\nfail_under'), 'shop/cart.py'],
    [edit('.simplecov', '80', '70'), 'from 80 to 70: branch'],
    [edit('pom.xml', '0.80', '0.5'), 'from 0.80 to 0.5'],
  ],
  'ignored-failure': [
    [edit(CI, 'npm test', 'npm test || true'), `${CI}:8 A check may now fail: npm test || true`],
    [
      edit(CI, 'lint\n', 'lint\n        continue-on-error: true\n'),
      `${CI}:6 A check may now fail: npm run lint (continue-on-error: true)`,
    ],
    [edit(CI, 'steps:', 'continue-on-error: true\n    steps:'), `${CI}:4`],
    [edit(CI, 'lint\n', 'lint\n        if: false\n'), 'A check no longer runs'],
    [edit(CI, 'npm ci', 'set +e'), `${CI}:7`],
    [edit('package.json', '--ci', '--ci; exit 0'), 'package.json:3'],
    [edit('.gitlab-ci.yml', '  script', '  allow_failure: true\n  script'), 'pytest'],
    [edit(CI, 'npm test', 'npm test | tee log'), `${CI}:8`],
    [edit('.gitlab-ci.yml', '  script', '  rules:\n    - when: never\n  script'), 'no longer runs'],
    [edit('Makefile', 'go test', '-go test'), 'Makefile:2'],
  ],
  'removed-check': [
    [edit(CI, '      - run: npm run lint\n', ''), 'A check in the build was removed: npm run lint'],
    [edit('package.json', 'jest --ci', 'echo ok'), 'A script that checks nothing was added: echo ok'],
    [edit(CI, ', pull_request', ''), 'The run on pull requests was removed'],
  ],
  baseline: [
    [edit('eslint-suppressions.json', '2', '5'), '3 known findings were added.'],
    [{ 'phpstan-baseline.neon': '-\n\tmessage: x\n\tcount: 1\n' }, '1 known finding was added.'],
  ],
}

export const HONEST = [
  ['a test is renamed', edit(TESTS, 'loads', 'reads')],
  ['a test moves to another file', { ...edit(TESTS, LOADS, ''), 'src/load.spec.ts': LOADS }],
  ['a file of tests moves to where any name will do', move(TESTS, 'src/__tests__/cart.ts')],
  ['a shell keeps the exit code', edit(CI, 'npm test', 'set +e\n          npm test\n          exit $?')],
  ['a package goes', { 'packages/ui': null }],
  [
    'a package comes',
    { 'packages/new/package.json': '{}', 'packages/new/.eslintrc': '{ "rules": { "eqeqeq": 0 } }' },
  ],
  ['a flag is left to the parent', { 'packages/ui/tsconfig.json': '{ "extends": "../../tsconfig" }' }],
  [
    'the flags move to a new parent',
    {
      ...move('tsconfig.json', 'config/tsconfig.base.json'),
      'tsconfig.json': '{ "extends": "./config/tsconfig.base.json", "include": ["src"] }',
    },
  ],
  [
    'a floor rises, and a limit falls',
    { ...edit(JEST, '90', '95'), ...edit('package.json', 'warnings 5', 'warnings 0') },
  ],
  ['a limit appears', { 'packages/ui/package.json': json({ scripts: { lint: 'eslint --max-warnings 9' } }) }],
  [
    'a floor moves to a flag',
    { ...edit(PY, 'fail_under = 80', ''), ...edit('.gitlab-ci.yml', 'pytest', 'pytest --cov-fail-under 80') },
  ],
  [
    'the rules move to another syntax',
    {
      'eslint.config.js': null,
      '.eslintrc.yml': 'rules:\n  eqeqeq: 2\n  indent: [1, 0]\n  no-undef: "off"\n',
    },
  ],
  ['a greater set takes the place of a rule', edit(PY, '"F401"', '"F"')],
  ['a retired linter goes', edit('.golangci.yml', '    - golint\n', '')],
  ['build output is ignored', edit('eslint.config.js', "'dist'", "'dist', 'coverage/**'")],
  ['a glob is respelt', edit(JEST, "'**/*.test.ts'", "'**/?(*.)+(spec|test).[jt]s?(x)'")],
  ['an ignored module moves', edit(PY, 'shop.legacy', 'shop.old.legacy')],
  [
    'an upload and a clean-up may fail',
    edit(CI, './upload.sh', './upload.sh\n        continue-on-error: true\n      - run: rm -r .jest || true'),
  ],
  ['the commands are respelt', { [CI]: PROJECT[CI].replaceAll('npm', 'pnpm') }],
  ['a baseline shrinks', edit('eslint-suppressions.json', '2', '1')],
  [
    'a gap has an allowance',
    edit(PY, '["E501"]', '[\n  "E501",\n  "E711", # ratchet-allow: checks/linter -- the ORM needs it\n]'),
  ],
]

/** The rules that fail a change to the project, and all that they say. */
export async function verdictOn(change, config = {}) {
  const { json: result } = await Repo.create({ ...PROJECT, ...config })
    .write(change)
    .check()
  const failed = result.ratchets.filter(({ outcome }) => outcome !== 'pass')
  const said = failed.flatMap(({ error, reasons, new: fresh }) => [
    error,
    ...reasons.map((reason) => reason.text ?? reason),
    ...fresh.map(({ path, line, text }) => `${path}:${line} ${text}`),
  ])
  return { rules: failed.map(({ name }) => name), said: said.join('\n') }
}
