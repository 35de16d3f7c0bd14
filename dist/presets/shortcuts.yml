# What people and coding agents do to get to green.
#
# `any`, suppressions and the bare `except` are the language presets' own rules, under their own names,
# so that a line fails once however many presets bring the rule. For the other languages the rules are here too,
# and give way to the language's preset.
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
    terms: &terms
      start: (?<![\w.$])
      group: (?&start) (?:it|test|describe|suite|context) (?:\.(?:describe|concurrent|serial)){0,2}
      title: \s* (?:'.{0,200}'|".{0,200}"|`.{0,200}`|[\w.$]+) , \s*
      brackets: \( [^()]{0,200} \)
      string: |-
        "[^"\n]*" | '[^'\n]*'
      rspec: it | its | specify | example | scenario | describe | context | feature
      # Where a line of Ruby starts, and then its title and the metadata before this one.
      ruby-start: (?<= ^[ \t]* (?:RSpec\.)? )
      metadata: |-
        (?&ruby-start) (?&rspec) [ (] (?:(?&string)|[\w:.]+) (?: ,[ ]* [\w:]+ (?:[ ][\w:]+)? )* ,\s*
      kotest: test | it | describe | context | should | expect | feature | scenario | [gG]iven | [wW]hen | [tT]hen
      # The end of a test in Pest, and the calls that are chained to it.
      pest: |-
        ^[ \t]* (?: [}\]]\) | (?:it|test|describe|arch)\(.*\) ) (?: \s*->\w+(?&brackets) )* \s*
      # From a block's first line to one of its own statements, going by the indentation. A statement in a
      # nested block, or after a way out, runs only on a condition.
      own-statement: |-
        [^{\n]* \{ [ \t]*
        | .* (?<! ^\k<indent>.* ) \n (?: ^[ \t]*\{\n )?
          (?: ^ (?: [ \t]* | (?= \k<indent>[ \t]*\S ) (?! .*\b(?:return|next)\b | [ \t]*\#(?:if|el) ) .* ) \n ){0,50}
          ^(?<indent>[ \t]+)
    patterns:
      JavaScript:
        in: '!*.{rb,php,kt,swift,go}'
        pattern: (?&group) \.only\b (?=[(.]) | (?&start) (?:fit|fdescribe) \( (?= \s*['"`] )
      RSpec's and Minitest's methods:
        in: &ruby '*.rb'
        pattern: |-
          (?= fit | fspecify | fexample | fscenario | fdescribe | fcontext | ffeature | focus ) (?&ruby-start) \w+
          (?<= \b (?: f(?&rspec) | focus ) )
          (?= [ (] (?:['"]|[A-Z]) .* (?:\bdo\b|\{) | [ ] (?:do\b|\{) | (?<=focus) \s+ (?:def[ ]test_|(?:it|test)[ ]['"]) )
      RSpec's metadata:
        in: *ruby
        pattern: '(?: :focus\b (?![ ]*=>[ ]*(?!true|[ ])) | \bfocus: (?=[ ]+true\b) ) (?<= (?&metadata) [\w:]+ )'
      Pest: { in: &php '*.php', pattern: '->only\(\) (?<= (?&pest) ->only\(\) )' }
      Kotest:
        in: &kotlin '*.{kt,kts}'
        pattern: |-
          (?&start) (?: (?:fit|ftest|fdescribe|fcontext|fshould) \(" | (?&kotest) [ ]*\("f: ) (?= .*\{ )
          | \{ (?<= ^[ \t]* "f:[^"\n]*" [ ]\{ )
      Quick: { in: &swift '*.swift', pattern: '(?&start) (?:fit|fdescribe|fcontext) \(" (?= .*\{ )' }
      Ginkgo:
        {
          in: '*_test.go',
          pattern: '(?&start) F(?:It|Describe|DescribeTable|Context|When|Entry|Specify) \("',
        }
    include: '*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,rb,php,kt,swift,go}'
    exclude:
      - &borrowed '**/{Pods,Carthage,deps,extern,external,third-party,thirdparty,3rdparty,googletest*,gtest-*}/**/*.{swift,c,h,cc,cpp,cxx,hh,hpp}'
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    message: The other tests stop running, and the suite still passes.
    suggest: Remove the focus, and pick tests on the command line.
    examples:
      match:
        - it.only('saves', () => {})
        - fdescribe('cart', () => {})
        - test.only.each(rows)
        - { path: cart_spec.rb, code: "fit 'saves' do" }
        - { path: cart_spec.rb, code: 'RSpec.fdescribe Cart do' }
        - { path: cart_spec.rb, code: "fcontext('empty') do" }
        - { path: cart_spec.rb, code: "it 'saves', :focus do" }
        - { path: cart_spec.rb, code: 'describe Cart, :slow, focus: true do' }
        - { path: cart_test.rb, code: "focus\ndef test_saves" }
        - { path: CartTest.php, code: "it('saves', function () {\n})->only();" }
        - { path: CartTest.kt, code: 'test("f:saves") {' }
        - { path: CartTest.kt, code: '"f:saves" {' }
        - { path: CartTests.swift, code: 'fit("saves") {' }
        - { path: cart_test.go, code: 'FIt("saves", func() {' }
      no-match:
        - it('saves', () => {})
        - fit(points)
        - // it.only('saves')
        - { path: cart_spec.rb, code: 'model.fit(x)' }
        - { path: cart_spec.rb, code: "fit 'width'" }
        - { path: cart_spec.rb, code: 'field.trigger :focus' }
        - { path: cart_spec.rb, code: 'render input, focus: true' }
        - { path: cart_spec.rb, code: "it 'saves', focus: false do" }
        - { path: CartTest.php, code: "$request->only(['name']);" }
        - { path: CartTest.php, code: '$rows->first()->only();' }
        - { path: CartTest.kt, code: 'image.fit("width")' }

  # A skip with a condition says where a test cannot run, which is no shortcut.
  shortcuts/skipped-test:
    terms: *terms
    patterns:
      A JavaScript test with a title: (?&group) \.(?:skip|fixme) (?= \(\s*['"`] | \.each | (?<=describe\.skip) \( )
      # Playwright's `test.skip(condition, reason)` has no body.
      A JavaScript test with a name and a body: |-
        (?&group) \.(?:skip|fixme) (?! \(\s*['"`] | (?<=describe\.skip) \( )
        (?= \( (?: [^(),] | (?&brackets) ){1,200} , \s* (?:async\s*)? (?: function\b | (?:\w+|(?&brackets)) \s* => ) )
      Jasmine, Mocha, RSpec, Kotest and Quick: |-
        (?&start) (?: xit | xtest | xdescribe | xcontext | xspecify | xexample | xscenario | xfeature | xshould | x[gG]iven | x[wW]hen | x[tT]hen )
        (?= \(\s*['"`] | [ ]['"] | \([\w.$]+, | \.each\b )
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
      A whole module in pytest: { in: '*.py', pattern: '^pytestmark[ ]=[ ] \[? pytest\.mark\.skip\b' }
      A condition that always holds in Python or JUnit:
        in: '*.{py,java,kt}'
        pattern: |-
          (?: @(?:pytest\.mark\.skipif|unittest\.skipIf)\(True | \bassumeTrue\(false | \bassumeFalse\(true ) (?=[,)])
      An expected failure in pytest: |-
        (?&start) @pytest\.mark\.xfail\b
        (?! \( (?! \s* (?: \) | (?:reason|raises|run|strict)\s*= ) ) | \( (?:[^()]|(?&brackets)){0,500} \bcondition\s*= )
      A Go test's first statement: (?&start) t\.Skip(?:f|Now)?\( (?<= \*testing\.T\)[ ]\{\n (?:\s*//.*\n)* \s* t\.\w+\( )
      Rust: (?&start) \#\[ignore\b
      Ginkgo:
        {
          in: '*_test.go',
          pattern: '(?&start) [XP](?:It|Describe|DescribeTable|Context|When|Entry|Specify) \("',
        }
      # Databases and serialisers have an `Ignore` too, for fields.
      JUnit, TestNG and kotlin.test: |-
        (?&start) @ (?:(?:org\.junit|org\.testng|kotlin\.test)[\w.]*\.)? (?:Disabled|Ignored?)\b
        (?= [ \t]* (?: \( \s* (?:["A-Z)]|value\b) | @Test | // | $ | (?:\w+[ ])* (?:fun|void|class)\b ) )
        (?! \s* (?: (?:\w+[ ])* (?:va[lr]|constructor)\b | [\w<>\[\]., ]+ [;=] ) )
      The option of TestNG and Kotest:
        in: '*.{java,kt}'
        pattern: |-
          \benabled \s*=\s* false\b (?<= (?: @Test | "\)?\.config ) \( [^()]{0,200} )
      Kotest's exclamation mark:
        in: *kotlin
        pattern: (?&start) (?&kotest) [ ]*\("!\w (?= .*\{ ) | \{ (?<= ^[ \t]* "!\w[^"\n]*" [ ]\{ )
      RSpec with no title:
        in: *ruby
        pattern: |-
          (?: xit | xspecify | xexample | xdescribe | xcontext ) (?<= (?&ruby-start) x\w+ )
          (?= [ ](?:do\b|\{|[A-Z]) | \([\w:]+\) | (?<=\.\w+) [ (]['"] )
      RSpec's metadata:
        in: *ruby
        pattern: |-
          (?: :(?:skip|pending)\b (?! [ ]*=>[ ]* (?!true|['" ]) ) | \b(?:skip|pending): (?= [ ]+ (?:true\b|['"]) ) )
          (?<= (?&metadata) [\w:]+ )
      A statement of RSpec, Minitest or test-unit:
        in: *ruby
        pattern: |-
          \b(?: skip | pending | omit | pend ) (?= (?:\(\))? [ \t]* (?:$|\#|\}) | [ (]['"] )
          (?! (?: (?&string) | [^"'\#\n] )* (?: \b(?:if|unless)\b | [\\+,]$ ) )
          (?<= (?&ruby-start) (?: (?:(?&rspec)|test|before|setup)\b | def[ ](?:test_|setup\b) ) (?&own-statement) \w+ )
      xUnit: |-
        (?&start) \[ (?:\w*(?:Fact|Theory)|\w+Data) \( (?: .{0,300}?, \s* )? Skip\b (?! .*\bSkip(?:Unless|When)\b )
      The attributes of NUnit, MSTest and TUnit:
        in: &csharp '*.cs'
        pattern: |-
          \b(?: (?:Ignore|Explicit) (?=[\](,]) | Skip (?=\(") ) (?<= ^[ \t]* (?:\[.*\][ ]*)? \[ (?:\w+(?&brackets)?,[ ]*)* \w+ )
          (?! \] (?:\s*\[.*\])* \s* [\w<>\[\]?,. ]+ \s* (?:\{\s*[gs]et\b|[;=]) )
          | \bIgnore(?:Reason)? [ ]*=[ ]*" (?<= \[Test(?:Case|Fixture)\w*\(.* )
      A statement of NUnit, MSTest or xUnit:
        in: *csharp
        pattern: |-
          \bAssert\.(?:Ignore|Inconclusive|Skip)\( (?<= \]\s* public\b (?&own-statement) Assert\.\w+\( )
      A statement of PHPUnit:
        in: *php
        pattern: |-
          \bmarkTest(?:Skipped|Incomplete)\b
          (?<= (?: \bpublic[ ]function\b | \bfunction[ ](?:test|setUp) | ^[ \t]*(?:it|test)\( ) (?&own-statement) (?:\$this->|\w+::) \w+ )
      Pest:
        in: *php
        pattern: |-
          (?: ->skip\( (?= \s*(?:[)'"]|true\b) ) | ->todo\( ) (?<= (?&pest) ->\w+\( )
      A statement of XCTest or Swift Testing:
        in: *swift
        pattern: |-
          \b(?: throw[ ]XCTSkip\b | (?:XCTExpectFailure|withKnownIssue) (?= \("[^"\n]*"\) ) (?! [^]{0,1000}? \}[ ]when: ) )
          (?<= (?: \bfunc[ ](?:test|setUp) | @Test\b .* \s* \bfunc[ ] ) (?&own-statement) (?:throw[ ])? \w+ )
      A condition of XCTest that always holds:
        { in: *swift, pattern: '\bXCTSkip (?: If\(true | Unless\(false ) (?=[,)])' }
      Swift Testing's trait:
        in: *swift
        pattern: |-
          \.disabled\( (?= \s* (?: (?:"[^"\n]*"|"{3}[^"]*"{3}) \s* )? \) (?![ ]*\{) ) (?<= @(?:Test|Suite)\( (?:[^()]|(?&brackets)){0,300} \.disabled\( )
      GoogleTest's prefix:
        in: &cpp '*.{c,h,cc,cpp,cxx,hh,hpp}'
        pattern: \bDISABLED_\w+ (?<= \b\w*TEST(?:_[FP])? \( \s* (?:(?!DISABLED_)\w+,\s*)? \w+ )
      A statement of GoogleTest, Catch2, Qt Test or Unity:
        in: *cpp
        pattern: |-
          \b(?: GTEST_SKIP | Q?SKIP | TEST_IGNORE(?:_MESSAGE)? ) \(
          (?<= ^[ \t]* (?: \w*TEST\w*\( | SCENARIO\( | SECTION\( | void[ ] (?:\w+::)? (?:test|SetUp) ) (?&own-statement) \w+\( )
      The tags and decorators of Catch2, doctest and Boost.Test:
        in: *cpp
        pattern: |-
          \b(?:TEST_CASE|SCENARIO) (?= \w*\( .* , \s* "[^"\n]* \[ (?:\.|!hide|!mayfail|!shouldfail) \] )
          | \bdoctest::skip\( (?:true)? \) | \b(?:utf|unit_test)::disabled\(\)
    include: &code '*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,py,go,rs,java,kt,kts,cs,rb,php,swift,c,h,cc,cpp,cxx,hh,hpp}'
    exclude: [*borrowed]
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
        - { path: test_cart.py, code: 'pytestmark = pytest.mark.skip(reason="flaky")' }
        - { path: test_cart.py, code: '@pytest.mark.skipif(True, reason="flaky")' }
        - { path: CartTest.java, code: 'assumeTrue(false);' }
        - { path: test_cart.py, code: '@pytest.mark.xfail(reason="flaky")' }
        - { path: cart_spec.rb, code: "xcontext 'empty' do" }
        - { path: cart_spec.rb, code: 'xit { is_expected.to be_empty }' }
        - { path: cart_spec.rb, code: 'RSpec.xdescribe Cart do' }
        - { path: cart_spec.rb, code: "it 'saves', skip: 'flaky' do" }
        - { path: cart_spec.rb, code: "it 'saves', :pending do" }
        - { path: cart_spec.rb, code: "it 'saves' do\n  skip \"fails if slow\"\nend" }
        - { path: cart_spec.rb, code: "it 'saves' do\n  cart.save\n\n  pending\nend" }
        - { path: cart_spec.rb, code: "describe Cart do\n  pending 'saves'\nend" }
        - { path: cart_spec.rb, code: 'before { skip }' }
        - { path: cart_test.rb, code: "def test_saves\n  skip('flaky')\nend" }
        - { path: CartTests.cs, code: '[Ignore]' }
        - { path: CartTests.cs, code: "[Test, Ignore(\"flaky\")]\npublic void Saves() {}" }
        - { path: CartTests.cs, code: '[TestCase(1, Ignore = "flaky")]' }
        - { path: CartTests.cs, code: '[Fact(Skip = "flaky")]' }
        - { path: CartTests.cs, code: '[Theory(Timeout = 9, Skip = "flaky")]' }
        - { path: CartTests.cs, code: "[Test]\npublic void Saves()\n{\n    Assert.Ignore(\"flaky\");\n}" }
        - { path: CartTest.kt, code: '@Ignore fun saves() {}' }
        - { path: CartTest.kt, code: "@Test @Ignore // flaky\nfun saves() {}" }
        - { path: CartTest.kt, code: 'xshould("save") {' }
        - { path: CartTest.kt, code: 'test("!saves") {' }
        - { path: CartTest.kt, code: '"!saves" {' }
        - { path: CartTest.kt, code: '"saves".config(enabled = false) {' }
        - { path: CartTest.java, code: '@Test(enabled = false)' }
        - path: CartTest.php
          code: "public function testSaves(): void\n{\n    $this->markTestSkipped('flaky');\n}"
        - { path: CartTest.php, code: 'function testSaves() { self::markTestIncomplete(); }' }
        - { path: CartTest.php, code: "it('saves', function () {\n})->skip('flaky');" }
        - { path: CartTest.php, code: "it('saves')->todo();" }
        - { path: CartTests.swift, code: "func testSaves() throws {\n  throw XCTSkip(\"flaky\")\n}" }
        - { path: CartTests.swift, code: 'try XCTSkipIf(true, "flaky")' }
        - { path: CartTests.swift, code: '@Test("Saves", .disabled("flaky"))' }
        - { path: CartTests.swift, code: "@Test func saves() {\n  withKnownIssue(\"flaky\") {}\n}" }
        - { path: cart_test.cpp, code: 'TEST_F(Cart, DISABLED_Saves) {}' }
        - { path: cart_test.cpp, code: 'TEST(DISABLED_Cart, Saves) {}' }
        - { path: cart_test.cpp, code: "TEST(Cart, Saves) {\n  GTEST_SKIP() << \"flaky\";\n}" }
        - { path: cart_test.cpp, code: 'TEST_CASE("saves", "[cart][.]") {}' }
        - { path: cart_test.cpp, code: 'TEST_CASE("saves" * doctest::skip()) {}' }
        - { path: cart_test.go, code: 'XIt("saves", func() {' }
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
        - { path: cart_spec.rb, code: "it 'saves' do\n  skip 'needs a shell' if windows?\nend" }
        - { path: cart_spec.rb, code: "it 'saves' do\n  if windows?\n    skip 'needs a shell'\n  end\nend" }
        - { path: cart_spec.rb, code: "it 'saves' do\n  pending = cart.orders\n  pending.each(&:save)\nend" }
        - path: cart_spec.rb
          code: "def test_saves\n  require 'pg'\nrescue LoadError\n  skip 'needs pg'\nend"
        - { path: cart_spec.rb, code: "it 'saves', skip: windows? do" }
        - { path: cart_spec.rb, code: 'create :order, :pending' }
        - { path: cart_spec.rb, code: 'let(:orders) { pending }' }
        - { path: cart_spec.rb, code: "exit 'now'" }
        - { path: CartTests.cs, code: 'rows.Skip(10)' }
        - { path: CartTests.cs, code: "[Ignore]\npublic int Total { get; set; }" }
        - { path: CartTests.cs, code: '[Fact(Skip = "needs a shell", SkipWhen = nameof(IsWindows))]' }
        - path: CartTests.cs
          code: "[Test]\npublic void Saves()\n{\n    if (IsWindows)\n    {\n        Assert.Ignore();\n    }\n}"
        - { path: Cart.kt, code: "@Ignore\nvar total = 0" }
        - { path: CartTest.kt, code: '"saves".config(enabled = isLinux) {' }
        - { path: Cart.kt, code: 'Button(enabled = false)' }
        - path: CartTest.php
          code: "public function testSaves()\n{\n    if (WINDOWS) {\n        $this->markTestSkipped();\n    }\n}"
        - { path: CartTest.php, code: 'function testSaves() { if (WINDOWS) { $this->markTestSkipped(); } }' }
        - { path: CartTest.php, code: "it('saves', function () {\n})->skip(WINDOWS, 'needs a shell');" }
        - { path: CartTest.php, code: '$rows->skip(10);' }
        - { path: CartTests.swift, code: 'Button("Save").disabled(isEmpty)' }
        - { path: CartTests.swift, code: '@Test(.disabled(if: isLinux))' }
        - path: CartTests.swift
          code: "func testSaves() throws {\n  guard hasShell else { throw XCTSkip() }\n}"
        - path: CartTests.swift
          code: "func testSaves() throws {\n  #if os(Linux)\n  throw XCTSkip()\n  #endif\n}"
        - { path: cart_test.cpp, code: "TEST(Cart, Saves) {\n  if (!shell)\n    GTEST_SKIP();\n}" }
        - { path: cart_test.cpp, code: "TEST(Cart, Saves) {\n#ifdef _WIN32\n  GTEST_SKIP();\n#endif\n}" }
        - { path: cart_test.cpp, code: 'set(cart, DISABLED_STATE);' }

  shortcuts/empty-assertion:
    terms:
      start: (?<![\w$])
      # What follows the argument: the end of the call, or a message.
      alone: (?= \) | ,[ ]*["'] )
    patterns:
      Jest, Vitest and Pest: |-
        (?&start) (?: expect\((true|false|1)\)(?:\.|->)(?:toBe|toEqual)\(\1\) | expect\(true\)(?:\.|->)toBe(?:Truthy|True)\(\) )
      Python and Minitest: (?&start) assert[ ][Tt]rue (?=[ \t]*(?:\#|$))
      JUnit, unittest and PHPUnit: |-
        (?&start) (?: assertTrue\([Tt]rue | assertFalse\([Ff]alse ) (?&alone)
      Node, Rust and C: (?&start) assert(?:!|\.ok)?\(true\)
      RSpec:
        in: *ruby
        pattern: |-
          (?&start) expect\((true|false|1)\)\.to[ ] (?: (?:eql?|be|equal)[ (]\1\b | (?<=true\)\.to[ ]) be_truthy )
      testify: { in: '*.go', pattern: '\b(?:assert|require)\.True\(t,[ ]true (?&alone)' }
      .NET:
        in: *csharp
        pattern: |-
          \bAssert\.(?: (?:True|IsTrue|That)\(true | (?:Is)?False\(false ) (?&alone) | (?<![\w.]) true\.Should(?:\(\)\.)?BeTrue\(
      Kotest and AssertJ:
        {
          in: '*.{kt,java}',
          pattern: '(?<=^[ \t]*) true[ ]shouldBe[ ]true\b | \bassertThat\(true\)\.isTrue\(',
        }
      XCTest and Swift Testing:
        in: *swift
        pattern: |-
          (?&start) (?: (?:XCTAssert|XCTAssertTrue|\#expect)\(true | XCTAssertFalse\(false ) (?&alone)
      GoogleTest, Catch2, doctest, Boost.Test and Unity:
        in: *cpp
        pattern: |-
          \b(?: (?:EXPECT_TRUE|ASSERT_TRUE|REQUIRE|CHECK|BOOST_CHECK|BOOST_TEST|TEST_ASSERT_TRUE)\(true | (?:EXPECT|ASSERT)_FALSE\(false ) \)
    include: *code
    exclude: [*borrowed]
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    message: It cannot fail, so the test passes whatever the code does.
    suggest: Assert on what the code returns or changes.
    examples:
      match:
        - expect(true).toBe(true)
        - { path: test_cart.py, code: 'assert True' }
        - { path: cart_spec.rb, code: 'expect(true).to eq(true)' }
        - { path: cart_spec.rb, code: 'expect(true).to be_truthy' }
        - { path: cart_test.rb, code: 'assert true' }
        - { path: CartTests.cs, code: 'Assert.True(true);' }
        - { path: CartTest.kt, code: 'true shouldBe true' }
        - { path: CartTest.php, code: '$this->assertTrue(true);' }
        - { path: CartTest.php, code: 'expect(true)->toBeTrue();' }
        - { path: CartTests.swift, code: 'XCTAssertTrue(true)' }
        - { path: CartTests.swift, code: '#expect(true)' }
        - { path: cart_test.cpp, code: 'EXPECT_TRUE(true);' }
        - { path: cart_test.go, code: 'assert.True(t, true)' }
      no-match:
        - expect(saved).toBe(true)
        - { path: test_cart.py, code: 'assert True in flags' }
        - { path: cart_spec.rb, code: 'expect(saved).to eq(true)' }
        - { path: CartTests.cs, code: 'Assert.That(true, Is.EqualTo(saved));' }
        - { path: CartTests.swift, code: 'XCTAssertTrue(true == saved)' }
        - { path: cart_test.cpp, code: 'EXPECT_EQ(true, saved);' }

  shortcuts/empty-catch:
    patterns:
      A block with nothing in it:
        in: '!*.rb'
        pattern: |-
          (?<![\w.$]) catch \s* (?: \( (?![^()]*\b(?:ignored?|expected)\)) [^()]* \) \s* )? \{\s*\}
      Swift's named error: { in: *swift, pattern: '\bcatch[ ](?:let[ ]\w+|_) \s* \{\s*\}' }
      Ruby:
        in: *ruby
        pattern: |-
          (?<=\S[ ]) rescue[ ]nil\b
          | (?<![\w.:]) rescue (?:[ ](?:StandardError|Exception))? (?:[ ]=>[ ](?!_|ignored)\w+)? (?= [ \t]*[;\n] \s* end\b )
    include: '*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,vue,svelte,java,kt,kts,cs,php,swift,dart,rb,h,cc,cpp,cxx,hh,hpp}'
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    gives-way:
      - { to: java/empty-catch, files: .java }
      - { to: kotlin/empty-catch, files: '.{kt,kts}' }
      - { to: csharp/empty-catch, files: .cs }
      - { to: php/empty-catch, files: .php }
      - { to: swift/empty-catch, files: .swift }
      - { to: cpp/empty-catch, files: '.{c,h,cc,cpp,cxx,hh,hpp}' }
      - { to: ruby/empty-rescue, files: .rb }
    message: The error vanishes, and the program goes on as if the work had been done.
    suggest: Handle it, let it through, or say in a comment inside the block why it is harmless.
    examples:
      match:
        - try { save() } catch {}
        - "try { save() } catch (error) {\n}"
        - { path: cart.rb, code: 'save rescue nil' }
        - { path: cart.rb, code: "begin\n  save\nrescue => e\nend" }
        - { path: cart.cxx, code: 'try { save(); } catch (...) {}' }
        - { path: Cart.swift, code: 'do { try save() } catch let error {}' }
      no-match:
        - try { save() } catch (error) { report(error) }
        - try { unlink() } catch { /* already gone */ }
        - { path: cart.rb, code: "begin\n  require 'pg'\nrescue LoadError\nend" }
        - { path: cart.rb, code: 'catch(:done) {}' }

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
    terms:
      later: TODO | todo | [Ii]mplement[ ]me | [Nn]ot[ ]yet[ ]implemented | [Nn]ot[ ]implemented[ ]yet
      note: '[ ]* TODO:?[ ][Ii]mplement\b'
      no-more: (?:[ ](?:this|me)(?:[ ]\w+)?)? [.!]? [ \t]*$
    patterns:
      Rust: \btodo!\(
      .NET: \bthrow[ ]new[ ]NotImplementedException\(\)
      An error that says it comes later: |-
        \b(?: throw[ ]new[ ][\w\\]*(?:Error|Exception) | throw[ ]std::\w+ | raise[ ]\w*Error | panic!? | unimplemented! | fatalError )
        \( \s*['"`] (?&later)
      What editors write for TypeScript: \bthrow[ ]new[ ]Error\(['"`] (?:[Nn]|Method[ ]n|Function[ ]n)ot[ ]implemented\.?['"`]
      Ruby: { in: *ruby, pattern: '\braise[ ] (?:\w+,[ ])? [''"] (?&later)' }
      Kotlin:
        in: [*kotlin, '!**/src/*Test/**', '!*{Test,Tests}.kt']
        pattern: (?<![\w.]) TODO\( (?= \s*[)"] ) (?<! (?://|/\*|^[ \t]*\*) .* )
      A note that says no more: (?://|\#) (?&note) (?&no-more)
      # Whatever is to be implemented, when the note is all that the body holds.
      A note for a body in Python: |-
        \# (?&note) (?!(?&no-more))
        (?: (?<= (?::|""") \s* \#[^#\n]* ) (?= .*\n (?:[ \t]*\#.*\n)* [ \t]* (?:pass|\.\.\.) [ \t]*$ )
          | (?<= (?::|""") \s* (?:pass|\.\.\.) [ \t]* \#[^#\n]* ) )
      A note for a body in braces: // (?&note) (?!(?&no-more)) (?<= \{ \s* //[^/\n]* ) (?= .*\n \s* \} )
    include: *code
    # A test double need not implement what the test does not call.
    exclude:
      - '*.{test,spec}.*'
      - '*_test.{go,py,c,cc,cpp}'
      - 'test_*.py'
      - test
      - tests
      - __tests__
      - __mocks__
      - '**/*Tests/**/*.{swift,php}'
      - *borrowed
    gives-way:
      - { to: csharp/placeholder, files: .cs }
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
        - { path: Cart.kt, code: 'fun total(): Int = TODO()' }
        - { path: Cart.kt, code: 'TODO("Not yet implemented")' }
        - { path: cart.rb, code: "raise NotImplementedError, 'TODO'" }
        - { path: Cart.swift, code: 'fatalError("TODO")' }
        - { path: Cart.php, code: "function total()\n{\n    // TODO: Implement total() method.\n}" }
        - { path: cart.cpp, code: 'throw std::logic_error("not implemented yet");' }
      no-match:
        - throw new Error('No such user')
        - { path: cart.py, code: "@abstractmethod\ndef total(self):\n  raise NotImplementedError" }
        - { path: cart.rs, code: '/// # fn total() -> u32 { todo!() }' }
        - { path: cart.py, code: "def total():\n  # TODO: implement caching\n  return sum(prices)" }
        - { path: Cart.kt, code: '// TODO(ann): cache it' }
        - { path: Cart.kt, code: 'save() // was TODO()' }
        - { path: cart.rb, code: 'raise NotImplementedError' }
        - { path: Cart.swift, code: 'fatalError("init(coder:) has not been implemented")' }

  shortcuts/lint-suppression:
    terms:
      comment: (?://|\#|/\*) [ \t]*
    patterns:
      Java's and Kotlin's annotations, and PHPMD: '@(?:\w+:|java\.lang\.)?Suppress(?:Warnings|FBWarnings|Lint)?[ ]*\('
      Sonar and clang-tidy: |-
        (?&comment) (?: NOSONAR | NOLINT(?!END) )
      ShellCheck and stylelint: |-
        (?&comment) (?: shellcheck[ ]disable | stylelint-disable )
      JetBrains, PMD and Checkstyle:
        in: '*.{java,kt,kts}'
        pattern: |-
          (?&comment) (?: noinspection | NOPMD | CHECKSTYLE[:.][ ]?OFF ) \b
      ktlint: { in: *kotlin, pattern: (?&comment) ktlint-disable\b }
      RuboCop, Standard, Reek and Steep: |-
        (?&comment) (?: (?:rubocop|standard) [ ]*:[ ]* (?: disable | todo | (?:push|next) (?=(?:[ ]\+\S+)*[ ]-\w) )
                      | :reek:\w | steep:ignore\b(?!:end) )
      The C# compiler: \#[ \t]*pragma[ \t]+warning[ \t]+disable\b
      .NET's analysers and ReSharper:
        in: *csharp
        pattern: |-
          \b(?:Unconditional)?SuppressMessage(?:Attribute)?\( (?<= ^[ \t]*\[.* ) | (?&comment) ReSharper[ ]disable\b
          | \#nullable[ ]disable\b
      PHPStan and PHP_CodeSniffer: |-
        (?: (?&comment) | \*[ \t]* ) (?: @phpstan-ignore | @?phpcs:(?:disable|ignore) | @codingStandardsIgnore(?!End) )
      Psalm, Phan and PhpStorm:
        in: *php
        pattern: |-
          (?:(?&comment)|\*[ \t]*) @(?: psalm-suppress | phan-(?:file-)?suppress | noinspection ) \b
      SwiftLint, swift-format and Periphery: |-
        (?&comment) (?: swiftlint:disable | swift-format-ignore | periphery:ignore )
      The compilers of C and C++:
        in: *cpp
        pattern: |-
          (?: \#[ \t]*pragma[ \t]+ | \b_Pragma\([ ]?" | \b__pragma\( )
          (?: (?:GCC|clang)[ ]diagnostic[ ]ignored | warning[ ]*\([ ]*(?:disable|suppress) ) \b (?<! //.* )
          | \[\[(?:gsl|clang)::suppress\b
      Cppcheck: { in: *cpp, pattern: '(?&comment) cppcheck-suppress\b (?!-end)' }
    include: '*.{java,kt,kts,cs,c,h,cc,cpp,cxx,hh,hpp,rb,rake,swift,php,sh,bash,css,scss}'
    skip: strings
    unless-contains: (?generated|minified)
    gives-way:
      - { to: java/lint-suppression, files: .java }
      - { to: kotlin/lint-suppression, files: '.{kt,kts}' }
      - { to: csharp/lint-suppression, files: .cs }
      - { to: php/lint-suppression, files: .php }
      - { to: swift/lint-suppression, files: .swift }
      - { to: cpp/lint-suppression, files: '.{c,h,cc,cpp,cxx,hh,hpp}' }
      - { to: ruby/lint-suppression, files: '.{rb,rake}' }
    message: A suppression hides this warning and the next one in the same place.
    suggest: Mend what the linter reports. If the rule is wrong, ask a reviewer about changing it.
    examples:
      match:
        - '@SuppressWarnings("unchecked")'
        - { path: deploy.sh, code: '# shellcheck disable=SC2086' }
        - { path: cart.rb, code: '# rubocop:todo Metrics' }
        - { path: Cart.cs, code: '// ReSharper disable once UnusedMember.Global' }
        - { path: build.gradle.kts, code: '@Suppress("UnstableApiUsage")' }
        - { path: Cart.php, code: "/**\n * @phpstan-ignore argument.type\n */" }
        - { path: cart.cxx, code: 'save(); // NOLINT' }
      no-match:
        - '@Override'
        - { path: cart.rb, code: '# rubocop:enable Metrics' }
        - { path: Cart.cs, code: '#pragma warning restore CS0618' }
        - { path: cart.c, code: '#pragma GCC diagnostic pop' }

  shortcuts/coverage-suppression:
    terms:
      comment: (?://|/\*|\#) [ \t]*
    patterns:
      Istanbul, c8 and Node: |-
        (?&comment) (?: (?:istanbul|c8|v8)[ ]ignore[ ](?!stop) | node:coverage[ ](?:ignore|disable) )
      coverage.py: (?&comment) pragma:[ ]no[ ]?(?:cover|branch)\b
      lcov, gcovr and grcov: (?&comment) (?:LCOV|GCOVR?|GRCOV)_EXCL_ \w*? (?:LINE|START|FUNCTION)
      Rust: { in: '*.rs', pattern: '^[ \t]*\#!?\[ .* (?: \bcoverage\(off\) | \bnot\(tarpaulin_include\) )' }
      SimpleCov: { in: *ruby, pattern: '\#[ \t]* (?: :nocov: | simplecov:disable\b )' }
      .NET and dotCover:
        in: *csharp
        pattern: \bExcludeFrom(?:Code)?Coverage(?:Attribute)?\b (?<= ^[ \t]*\[.* ) | (?&comment) dotCover[ ]disable\b
      PHPUnit: { in: *php, pattern: '(?:(?&comment)|\*[ \t]*) @codeCoverageIgnore(?:Start)?\b' }
    include: *code
    exclude: [*borrowed]
    skip: strings
    unless-contains: (?generated|minified)
    message: Coverage goes up, and no more of the code is tested.
    suggest: Test the branch, or remove it if nothing can reach it.
    examples:
      match:
        - /* istanbul ignore next */
        - { path: cart.py, code: 'def total():  # pragma: no cover' }
        - { path: cart.rb, code: '# :nocov:' }
        - { path: cart.rb, code: '# simplecov:disable branch' }
        - { path: Cart.cs, code: '[ExcludeFromCodeCoverage]' }
        - { path: Cart.php, code: '// @codeCoverageIgnoreStart' }
        - { path: Cart.php, code: "/**\n * @codeCoverageIgnore\n */" }
        - { path: cart.c, code: 'abort(); // GCOVR_EXCL_LINE' }
        - { path: cart.rs, code: '#[cfg_attr(coverage_nightly, coverage(off))]' }
      no-match:
        - /* c8 ignore stop */
        - { path: Cart.php, code: '// @codeCoverageIgnoreEnd' }
        - { path: cart.c, code: '// GCOVR_EXCL_STOP' }
        - { path: Cart.cs, code: '// Not [ExcludeFromCodeCoverage], since it is tested.' }
