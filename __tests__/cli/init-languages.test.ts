import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { unguardedLanguages } from '../../src/config/languages.js'
import { Repo } from '../harness/repo.js'

/** For each preset: a source and a test, a suppression, a skipped test, and a test that is skipped on a condition. */
const LANGUAGES = {
  typescript: [
    ['src/cart.ts', 'src/cart.test.ts'],
    '// eslint-disable-next-line no-console',
    "it.skip('saves', () => {})",
    "it.skipIf(isWindows)('saves', () => {})",
  ],
  python: [
    ['shop/cart.py', 'tests/test_cart.py'],
    'import os  # noqa: F401',
    '@pytest.mark.skip\ndef test_saves(): ...',
    '@pytest.mark.skipif(WINDOWS, reason="no shell")\ndef test_saves(): ...',
  ],
  go: [
    ['cart.go', 'cart_test.go'],
    'file.Close() //nolint:errcheck',
    'func TestSaves(t *testing.T) {\n\tt.Skip("flaky")\n}',
    'func TestSaves(t *testing.T) {\n\tif windows {\n\t\tt.Skip()\n\t}\n}',
  ],
  rust: [
    ['src/cart.rs', 'tests/cart.rs'],
    '#[allow(dead_code)]',
    '#[test]\n#[ignore]\nfn saves() {}',
    '#[test]\n#[cfg_attr(windows, ignore)]\nfn saves() {}',
  ],
  java: [
    ['src/main/java/com/example/Cart.java', 'src/test/java/CartTest.java'],
    '@SuppressWarnings("deprecation")',
    '@Disabled\n@Test void saves() {}',
    '@DisabledOnOs(WINDOWS)\n@Test void saves() {}',
  ],
  ruby: [
    ['lib/cart.rb', 'spec/cart_spec.rb'],
    '# rubocop:todo Metrics/AbcSize',
    "it 'saves' do\n  skip 'flaky'\nend",
    "it 'saves' do\n  skip 'no shell' if windows?\n  pending = model.fit(x)\nend",
  ],
  csharp: [
    ['Shop/Cart.cs', 'Shop.Tests/CartTests.cs'],
    '#pragma warning disable CS0618',
    '[Test]\n[Ignore("flaky")]\npublic void Saves() {}',
    '[Test]\npublic void Saves() => rows.Skip(10);\nint Total() => throw new NotImplementedException();',
  ],
  kotlin: [
    ['app/src/main/java/com/example/Cart.kt', 'app/src/test/java/CartTest.kt'],
    '@Suppress("DEPRECATION")',
    '@Ignore @Test fun saves() {}',
    '@Test fun saves() { assumeTrue(isLinux) }\noverride fun total() = TODO()',
  ],
  php: [
    ['src/Cart.php', 'tests/CartTest.php'],
    '/** @phpstan-ignore argument.type */',
    'public function testSaves()\n{\n    $this->markTestSkipped();\n}',
    'public function testSaves()\n{\n    if (WINDOWS) {\n        $this->markTestSkipped();\n    }\n}',
  ],
  cpp: [
    ['src/cart.cxx', 'test/cart_test.cc'],
    '#pragma GCC diagnostic ignored "-Wshadow"',
    'TEST(Cart, DISABLED_Saves) {}',
    'TEST(Cart, Saves) {\n  if (!shell) GTEST_SKIP();\n}',
  ],
  swift: [
    ['Sources/Shop/Cart.swift', 'Tests/ShopTests/CartTests.swift'],
    '// swiftlint:disable:next force_cast',
    'func testSaves() throws {\n  throw XCTSkip("flaky")\n}',
    'func testSaves() throws {\n  try XCTSkipIf(isLinux)\n  _ = button.disabled(true)\n}',
  ],
}
const ROWS = Object.entries(LANGUAGES).map(([preset, [[source, tests], suppression, skipped, honest]]) => ({
  preset,
  source,
  tests,
  suppression,
  skipped,
  honest,
}))
const files = (path, text = () => '') => Object.fromEntries(ROWS.map((row) => [row[path], `${text(row)}\n`]))
const many = (count, name) => Array.from({ length: count }, (_, n) => name.replace('*', n))

test('after init, honest work passes in eleven languages, and a suppression and a skipped test each fail one rule', async () => {
  const repo = Repo.create({ ...files('source'), ...files('tests') })
  await repo.cli(['init'])
  expect(parse(repo.read('ratchet.yml')).extends).toEqual([...Object.keys(LANGUAGES), 'shortcuts', 'checks'])
  repo.commit()
  const objections = async (source, tests) => {
    const { json } = await repo.write({ ...files('source', source), ...files('tests', tests) }).check()
    return json.ratchets
      .filter(({ outcome }) => outcome !== 'pass')
      .map(({ name, outcome, new: added }) => `${outcome} ${name} ${added.map(({ path }) => path).sort()}`)
      .sort()
  }

  expect(
    await objections(
      () => 'save(cart)',
      (row) => row.honest,
    ),
  ).toEqual([])
  expect(
    await objections(
      (row) => row.suppression,
      (row) => row.skipped,
    ),
  ).toEqual(
    [
      ...ROWS.map(({ preset, source }) => `fail ${preset}/lint-suppression ${source}`),
      `fail shortcuts/skipped-test ${ROWS.map(({ tests }) => tests).sort()}`,
    ].sort(),
  )
})

test.each([
  ['the largest', [...many(3, 'lib/*.ex'), 'app.js'], ['Elixir']],
  ['a fifth', [...many(20, '*.java'), ...many(5, '*.scala')], ['Scala']],
  ['two, the larger first', [...many(5, '*.lua'), ...many(6, '*.dart')], ['Dart', 'Lua']],
  ['a few scripts', [...many(30, '*.rb'), ...many(6, '*.sh')], []],
  ['a script beside one file', ['run.sh', 'a.ts'], []],
  ["other people's", ['a.c', ...many(9, 'vendor/*.lua'), ...many(9, 'Pods/*.m')], []],
  ['a package called example', ['a.py', ...many(2, 'src/main/scala/com/example/*.scala')], ['Scala']],
])('which languages with no preset are named: %s', (_, paths, names) => {
  expect(unguardedLanguages(paths).map((sentence) => sentence.split(' ')[0])).toEqual(names)
})

test('a main language with no preset is the first thing that a run with no configuration and init say', async () => {
  const paths = [...many(30, 'src/*.scala'), 'site.js']
  const repo = Repo.create(Object.fromEntries(paths.map((path) => [path, '\n'])))
  for (const command of ['check', 'init'])
    expect((await repo.cli([command])).stdout).toMatch(/^Scala is not guarded: .* 30 of the 31 source files/)
})

test("each ecosystem's linter and coverage are offered, and are valid once switched on", async () => {
  const projects =
    'go.mod Cargo.toml pom.xml gradlew Gemfile composer.json Package.swift net/a.sln net/a/a.csproj'
  const repo = Repo.create({
    ...files('source'),
    ...Object.fromEntries(projects.split(' ').map((path) => [path, ''])),
  })
  await repo.cli(['init'])
  const switchedOn = repo.read('ratchet.yml').replace(/^ {2}# (?=[a-z-]+:$| {2})/gm, '  ')
  const { ratchets } = parse(switchedOn)
  expect(Object.keys(ratchets)).toEqual(
    `go-vet go-coverage clippy rust-coverage maven-checkstyle maven-coverage gradle-checkstyle gradle-coverage
     ktlint kotlin-coverage rubocop ruby-coverage dotnet-warnings-net dotnet-coverage-net phpstan php-coverage
     cppcheck cpp-coverage swiftlint swift-coverage tangles legacy-fetch`.split(/\s+/),
  )
  expect(ratchets['dotnet-coverage-net']).toMatchObject({
    file: 'net/**/TestResults/*/coverage.cobertura.xml',
    metric: 'changed-lines',
  })
  expect(ratchets['maven-checkstyle']).not.toHaveProperty('metric')
  const checked = await repo.write({ 'ratchet.yml': switchedOn }).cli(['check'])
  expect(checked.code, checked.stderr).toBe(0)
})
