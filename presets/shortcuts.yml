# What people and coding agents do to get to green.
#
# `any`, suppressions and the bare `except` are the language presets' own rules, under their own names,
# so that a line fails once however many presets bring the rule.
extends: [typescript, python, go, rust]
exclude:
  [
    node_modules,
    vendor,
    _vendor,
    third_party,
    site-packages,
    .venv,
    dist,
    .yarn,
    testdata,
    __generated__,
    '*.{min,gen,generated}.*',
  ]

ratchets:
  typescript/debugger: false
  python/mutable-default: false
  python/debugger: false
  go/context-todo: false
  rust/dbg: false
  rust/static-mut: false

  shortcuts/focused-test:
    pattern: |-
      (?x) (?<![\w.$]) (?:
        (?:it|test|describe|suite|context) (?:\.(?:describe|concurrent|serial))? \.only\b (?=[(.])
      | (?:fit|fdescribe) \( (?= \s*['"`] )
      )
    include: '*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}'
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    message: The other tests stop running, and the suite still passes.
    suggest: Remove the focus, and pick tests on the command line.
    examples:
      match: ["it.only('saves', () => {})", "fdescribe('cart', () => {})", 'test.only.each(rows)']
      no-match: ["it('saves', () => {})", 'fit(points)', "// it.only('saves')"]

  # A skip with a condition says where a test cannot run, which is no shortcut.
  shortcuts/skipped-test:
    terms:
      start: (?<![\w.$])
      group: (?&start) (?:it|test|describe|suite|context) (?:\.(?:describe|concurrent|serial))?
      title: \s* (?:'.{0,200}'|".{0,200}"|`.{0,200}`|[\w.$]+) , \s*
      brackets: \( [^()]{0,200} \)
    patterns:
      A JavaScript test with a title: (?&group) \.(?:skip|fixme) (?= \(\s*['"`] | \.each | (?<=describe\.skip) \( )
      # Playwright's `test.skip(condition, reason)` has no body.
      A JavaScript test with a name and a body: |-
        (?&group) \.(?:skip|fixme) (?! \(\s*['"`] | (?<=describe\.skip) \( )
        (?= \( (?: [^(),] | (?&brackets) ){1,200} , \s* (?:async\s*)? (?: function\b | (?:\w+|(?&brackets)) \s* => ) )
      Jasmine and RSpec: (?&start) (?:xit|xtest|xdescribe) (?= \(\s*['"`] | [ ]['"] | \([\w.$]+, )
      The option of node:test and Vitest: |-
        (?&start) skip: (?= \s* (?:true\s*[,}]|['"`]) )
        (?<= \b(?:it|test|describe|suite)\( (?&title)? \s* \{ (?:[^{}]{0,200},)? \s* skip: )
      A JavaScript test's first statement: |-
        (?&start) (?:this|t|ctx|context)\.skip\( (?= \s*[)'"`] )
        (?<= \b(?:it|test|specify)\( (?&title) (?:async\s*)?
             (?: function\s*\w*\(\w*\) | \(?\w+\)?\s*=> ) \s*\{ (?:\s*//.*\n)* \s* \w+\.skip\( )
      A Python test's first statement: |-
        (?&start) (?: pytest\.(?:skip|xfail) | self\.skipTest | raise[ ](?:unittest\.)?SkipTest ) \b
        (?<= \bdef[ ]test\w*\( (?:[^()]|(?&brackets)){0,500} \) (?:[ ]->[ ]\w+)? :
             (?: \s*\#[^#\n]*\n | \s*"{3}(?:(?!"{3})[^]){0,1000}"{3} ){0,20} \s* (?:raise[ ])? [\w.]+ )
      Python's decorators: (?&start) @(?:pytest\.mark\.skip|unittest\.(?:skip|expectedFailure))\b
      An expected failure in pytest: |-
        (?&start) @pytest\.mark\.xfail\b
        (?! \( (?! \s* (?: \) | (?:reason|raises|run|strict)\s*= ) ) | \( (?:[^()]|(?&brackets)){0,500} \bcondition\s*= )
      A Go test's first statement: (?&start) t\.Skip(?:f|Now)?\( (?<= \*testing\.T\)[ ]\{\n (?:\s*//.*\n)* \s* t\.\w+\( )
      Rust: (?&start) \#\[ignore\b
      JUnit: (?&start) @(?:Disabled|Ignore)\b (?= [ \t]* (?:\("|@Test|$) )
      xUnit: (?&start) \[(?:Fact|Theory)\(Skip\b
    include: &code '*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,py,go,rs,java,kt,cs,rb}'
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    message: A skipped test guards nothing, and is seldom switched on again.
    suggest: Mend the test or the code. If it cannot run everywhere, skip it on that condition.
    examples:
      match:
        - it.skip('saves', () => {})
        - { path: test_cart.py, code: '@pytest.mark.skip(reason="flaky")' }
        - { path: cart_test.go, code: "func TestSave(t *testing.T) {\n\tt.Skip(\"flaky\")\n}" }
        - { path: cart.rs, code: "#[test]\n#[ignore]\nfn saves() {}" }
        - { path: CartTest.java, code: '@Disabled("flaky")' }
        - describe.skip(Cart.name, () => {})
        - it.skip(title, async () => {})
        - "test('saves', { skip: true }, () => {})"
        - "it('saves', function () {\n  this.skip()\n})"
        - "test('saves', (t) => {\n  t.skip('flaky')\n})"
        - { path: test_cart.py, code: "def test_save():\n  pytest.skip(\"flaky\")" }
        - path: test_cart.py
          code: "def test_save(self):\n  \"\"\"Saves.\"\"\"\n  self.skipTest(\"flaky\")"
        - { path: test_cart.py, code: '@pytest.mark.xfail' }
        - { path: test_cart.py, code: '@pytest.mark.xfail(reason="flaky")' }
      no-match:
        - test.skip(isWindows, 'needs a shell')
        - { path: test_cart.py, code: '@pytest.mark.skipif(WINDOWS, reason="needs a shell")' }
        - path: cart_test.go
          code: "func TestSave(t *testing.T) {\n\tif testing.Short() {\n\t\tt.Skip()\n\t}\n}"
        - test.skip(({ browserName }) => browserName === 'webkit', 'no clipboard')
        - "test('saves', { skip: isWindows }, () => {})"
        - 'useQuery(CART, { skip: true })'
        - "it('saves', function () {\n  if (isWindows) this.skip()\n})"
        - { path: test_cart.py, code: "def test_save():\n  if WINDOWS:\n    pytest.skip(\"needs a shell\")" }
        - { path: test_cart.py, code: '@pytest.mark.xfail(WINDOWS, reason="needs a shell")' }
        - { path: test_cart.py, code: '@pytest.mark.xfail(reason="needs a shell", condition=WINDOWS)' }

  shortcuts/empty-assertion:
    pattern: |-
      (?x) (?<![\w$]) (?:
        expect\((true|false|1)\)\.(?:toBe|toEqual)\(\1\) | expect\(true\)\.toBeTruthy\(\)
      | assert[ ]True (?=[ \t]*(?:\#|$)) | assertTrue\((?:True|true)\) | assert(?:!|\.ok)?\(true\)
      )
    include: *code
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    message: It cannot fail, so the test passes whatever the code does.
    suggest: Assert on what the code returns or changes.
    examples:
      match: ['expect(true).toBe(true)', { path: test_cart.py, code: 'assert True' }]
      no-match: ['expect(saved).toBe(true)', { path: test_cart.py, code: 'assert True in flags' }]

  shortcuts/empty-catch:
    pattern: '(?<![\w.$])catch\s*(?:\((?![^()]*\b(?:ignored?|expected)\))[^()]*\)\s*)?\{\s*\}'
    include: '*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,vue,svelte,java,kt,cs,php,swift,dart,cc,cpp}'
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    gives-way:
      - to: java/empty-catch
        files: .java
    message: The error vanishes, and the program goes on as if the work had been done.
    suggest: Handle it, let it through, or say in a comment inside the block why it is harmless.
    examples:
      match: ['try { save() } catch {}', "try { save() } catch (error) {\n}"]
      no-match:
        ['try { save() } catch (error) { report(error) }', 'try { unlink() } catch { /* already gone */ }']

  shortcuts/empty-except:
    pattern: '\bexcept[ \t]+(?:Base)?Exception(?:[ \t]+as[ \t]+\w+)?:\s*(?:pass|\.\.\.)[ \t]*$'
    include: '*.py'
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    message: Every error vanishes, and the program goes on as if the work had been done.
    suggest: Name the exceptions that you expect, or say in a comment inside the block why all are harmless.
    examples:
      match: "try:\n  save()\nexcept Exception:\n  pass"
      no-match: ["try:\n  save()\nexcept KeyError:\n  pass", "try:\n  save()\nexcept Exception:\n  log()"]

  # "Not implemented" alone is also how abstract methods and other platforms' stubs are written.
  shortcuts/placeholder:
    pattern: |-
      (?x) (?:
        \btodo!\(
      | \bthrow[ ]new[ ]NotImplementedException\(\)
      | \b(?: throw[ ]new[ ]\w*(?:Error|Exception) | raise[ ]\w*Error | panic!? | unimplemented! )
        \( \s*['"`] (?: TODO | todo | [Ii]mplement[ ]me | [Nn]ot[ ]yet[ ]implemented | [Nn]ot[ ]implemented[ ]yet )
      | \bthrow[ ]new[ ]Error\(['"`] (?:[Nn]|Method[ ]n|Function[ ]n)ot[ ]implemented\.?['"`]
      | (?://|\#) [ ]? TODO:?[ ][Ii]mplement (?:[ ](?:this|me)(?:[ ]\w+)?)? [.!]? [ \t]*$
      # Whatever is to be implemented, when the note is all that the body holds.
      | \# [ ]? TODO:?[ ][Ii]mplement\b
        (?: (?<= (?::|""") \s* \#[^#\n]* ) (?= .*\n (?:[ \t]*\#.*\n)* [ \t]* (?:pass|\.\.\.) [ \t]*$ )
          | (?<= (?::|""") \s* (?:pass|\.\.\.) [ \t]* \#[^#\n]* ) )
      | // [ ]? TODO:?[ ][Ii]mplement\b (?<= \{ \s* //[^/\n]* ) (?= .*\n \s* \} )
      )
    include: *code
    # A test double need not implement what the test does not call.
    exclude: ['*.{test,spec}.*', '*_test.{go,py}', 'test_*.py', test, tests, __tests__, __mocks__]
    skip: strings
    unless: '^[ \t]*(?://|#|\*)(?![ ]?TODO)'
    unless-contains: (?generated|minified)
    message: The code compiles and looks finished, but does not do its job.
    suggest: Write the body, or leave the function out until it is needed.
    examples:
      match:
        - throw new Error('Not implemented')
        - { path: cart.py, code: "def total():\n  pass  # TODO: implement" }
        - { path: cart.go, code: 'panic("implement me")' }
        - { path: cart.rs, code: 'fn total() -> u32 { todo!() }' }
        - { path: cart.py, code: "def total():\n  # TODO: implement caching\n  pass" }
        - { path: cart.py, code: "def total():\n  pass  # TODO: implement caching" }
        - "function total() {\n  // TODO: implement caching\n}"
      no-match:
        - throw new Error('No such user')
        - { path: cart.py, code: "@abstractmethod\ndef total(self):\n  raise NotImplementedError" }
        - { path: cart.rs, code: '/// # fn total() -> u32 { todo!() }' }
        - { path: cart.py, code: "def total():\n  # TODO: implement caching\n  return sum(prices)" }

  shortcuts/lint-suppression:
    pattern: '@Suppress(?:Warnings|Lint)?\(|#pragma warning disable\b|(?://|#|/\*)[ \t]*(?:NOLINT(?!END)|NOSONAR|(?:rubocop|swiftlint|phpcs):disable|shellcheck disable|stylelint-disable|@phpstan-ignore)'
    include: '*.{java,kt,cs,c,h,cc,cpp,hpp,rb,swift,php,sh,bash,css,scss}'
    skip: strings
    unless-contains: (?generated|minified)
    gives-way:
      - to: java/lint-suppression
        files: .java
    message: A suppression hides this warning and the next one in the same place.
    suggest: Mend what the linter reports, or change the rule in its configuration.
    examples:
      match: ['@SuppressWarnings("unchecked")', { path: deploy.sh, code: '# shellcheck disable=SC2086' }]
      no-match: ['@Override', { path: cart.rb, code: '# rubocop:enable Metrics' }]

  shortcuts/coverage-suppression:
    pattern: '(?://|/\*|#)[ \t]*(?:(?:istanbul|c8|v8) ignore (?!stop)|pragma: no ?cover\b|LCOV_EXCL_(?:LINE|START))'
    include: *code
    skip: strings
    unless-contains: (?generated|minified)
    message: Coverage goes up, and no more of the code is tested.
    suggest: Test the branch, or remove it if nothing can reach it.
    examples:
      match: ['/* istanbul ignore next */', { path: cart.py, code: 'def total():  # pragma: no cover' }]
      no-match: /* c8 ignore stop */
