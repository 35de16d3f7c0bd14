# Steps that turn a build green by weakening its checks, and not by mending the code.
#
# A setting is searched as one line, `compilerOptions.strict=true`, whatever the syntax of its file. Settings with the
# same noun and key are the same one, so it may move to another file or another tool.
exclude:
  - node_modules
  - '{vendor,_vendor,third_party,site-packages,.venv,.yarn}'
  - '{testdata,fixture,fixtures,__fixtures__,__snapshots__,example,examples}'

ratchets:
  checks/tests:
    noun: test
    goal: increase
    patterns:
      JavaScript:
        in: &javascript-tests
          - '*[._-]{test,spec,cy,test-d,e2e-spec}.{js,jsx,ts,tsx,mjs,cjs,mts,cts}'
          - '**/{test,tests,__tests__,spec}/**/*.{js,jsx,ts,tsx,mjs,cjs,mts,cts}'
          - 'test.{js,ts,mjs,cjs}'
        # A skipped test still counts here, since another rule fails for it.
        pattern: |-
          (?<![\w.$]) (?: [xf]?it | x?test | specify | (?:Deno|QUnit|t)\.test )
          (?: \.(?:only|skip|fixme|concurrent|serial|sequential|failing|fails) )*
          (?: \.(?:each|for|skipIf|runIf|if)\b | \( \s* (?: (?<quote>['"`]) (?<key>.*?) \k<quote> | [\w.$]+ \s* , | ['"`{] ) )
      Python:
        in: &python-tests ['test*.py', '*_test.py']
        # A method counts only in a class that a runner collects.
        pattern: |-
          (?<passed> ^class[ ](?!Test)\w+ (?:\((?:object)?\))? : .* (?: \n (?![^\s#]) .* )* )
          | ^[ \t]* (?:async[ ])? def[ ] (?<key>test\w*)
      Go:
        in: &go-tests ['*_test.go']
        pattern: ^func[ ] (?:\([^()]*\)[ ])? (?!TestMain\() (?<key>(?:Test|Fuzz)(?![a-z])\w*) \(
      Rust:
        in: ['*.rs']
        pattern: |-
          \#\[ (?:\w+::)* (?:test|rstest|test_case|quickcheck|wasm_bindgen_test) [\](] (?= [^]{0,500}? \bfn[ ](?<key>\w+) | )
      JUnit, TestNG and kotlin.test:
        in: &jvm-tests ['**/src/*[tT]est*/**/*.{java,kt}', '{Test*,*Test,*Tests,*TestCase,*IT}.{java,kt}']
        pattern: |-
          @ (?:\w+\.)* (?:Test|ParameterizedTest|RepeatedTest|TestFactory|TestTemplate|Property) \b
          (?= [^]{0,500}? \b(?:void|fun)[ ] (?<key>\w+|`.*`) | )
      JUnit 3:
        in: *jvm-tests
        pattern: \bpublic[ ]void[ ] (?<key>test\w*) \(\) (?<! @[^;{}]* )
      RSpec, Minitest and Rails:
        in: &ruby-tests ['*_{spec,test}.rb', 'test_*.rb']
        pattern: |-
          ^[ \t]* (?: def[ ]test_ | [xf]?(?:it|specify|example|scenario|test) (?: [ ]*\{ | [ ]do\b | [ (] (?=['"]) ) ) ['"]? (?<key>[^'"\n(]*)
      xUnit, NUnit and MSTest:
        in: ['*.cs']
        pattern: |-
          \[ (?:\w*Fact|\w*Theory|Test|TestCase(?:Source)?|(?:Data)?TestMethod) [\](,] (?= [^]{0,500}? \b(?:void|Task)[ ] (?<key>\w+) | )
      PHPUnit and Pest:
        in: &php-tests ['*Test.php']
        pattern: |-
          (?: (?<!private[ ]|protected[ ]) function[ ] (?: (?=test) | (?<= (?:@test\b|\#\[Test\]) [^{};]{0,500} ) ) | ^[ \t]* (?:it|test)\(['"] ) (?<key>[^'"\n(]+)
      XCTest and Swift Testing:
        in: ['**/*Tests/**/*.swift', '*Test{,s}.swift']
        pattern: |-
          (?<!private[ ]) func[ ] (?: (?=test\w*\(\)) | (?<= @Test\b [^{}]{0,500} ) ) (?<key>\w+|`.*`)
      GoogleTest, Catch2, doctest and Boost:
        in: &cpp-tests ['*[tT]est*.{c,cc,cpp,cxx}', '**/{test,tests}/**/*.{c,cc,cpp,cxx}']
        pattern: |-
          \b(?: (?:TYPED_)?TEST(?:_F|_P)? | (?:TEMPLATE_)?TEST_CASE\w* | SCENARIO | BOOST_\w+_TEST_CASE ) \( "? (?<key>[^")\n]*)
    found-by:
      - '*[._-]{test,spec,cy,test-d,e2e-spec}.*'
      - __tests__
      - '{test_*,tests,*_test}.{py,rb}'
      - '{Test*,*Test,*Tests,*TestCase,*IT}.{java,kt}'
    # Go passes over these.
    exclude: ['**/_*/*_test.go', '_*_test.go']
    skip: [comments, strings]
    message: What a removed test guarded can now break unseen.
    suggest: Put it back, and mend the code or the test. A test may be renamed or moved, as long as its runner still finds it.
    examples:
      match:
        - { path: cart.test.ts, code: "it('saves', () => {})" }
        - { path: test/cart.js, code: 'test.each(rows)(title, () => {})' }
        - { path: test_cart.py, code: 'async def test_saves(): ...' }
        - { path: test_cart.py, code: "class Cart(TestCase):\n  def test_saves(self): ..." }
        - { path: cart_test.go, code: 'func TestSaves(t *testing.T) {}' }
        - { path: cart.rs, code: "#[tokio::test]\nasync fn saves() {}" }
        - { path: CartTest.java, code: '@Test void saves() {}' }
        - { path: cart_spec.rb, code: "it 'saves' do" }
        - { path: CartTests.cs, code: '[Fact] public void Saves() {}' }
        - { path: CartTest.php, code: "<?php /** @test */\npublic function saves() {}" }
        - { path: CartTests.swift, code: '@Test func saves() {}' }
        - { path: cart_test.cc, code: 'TEST(Cart, Saves) {}' }
        - { path: CartTest.java, code: 'class CartTest { public void testSaves() {} }' }
      no-match:
        - { path: cart.test.ts, code: "// it('saves', () => {})\nit.todo('loads')\n/a/.test('a')" }
        - { path: test_cart.py, code: "def _test_saves(): ...\nclass Cart:\n  def test_loads(self): ..." }
        - { path: cart_test.go, code: 'func testSaves(t *testing.T) {}' }
        - { path: _cart_test.go, code: 'func TestSaves(t *testing.T) {}' }

  checks/skipped-test: { same-as: shortcuts/skipped-test }
  checks/focused-test: { same-as: shortcuts/focused-test }

  checks/hidden-tests:
    noun: a way to hide tests
    goal: none
    strict: true
    terms:
      &terms # The start of a command, in a script or in a setting that holds one, up to the name of its tool.
      command: |-
        ^ (?: (?:[^=]*\.)? (?:run|script|commands?|cmds?|entry|(?:scripts|tasks)\.[^=]+) )? = (?: .* (?:&&|\|\||;) )?
        (?! [\s@-]* (?:echo|printf|rm|cp|mv|cat|ls|mkdir|cd|git|which|p?kill\w*|tar|find|grep|export|\.PHONY) \b )
        (?! [^&|;]* \s (?:install|add|uninstall|--version|--fix|--write|--watch|--no-run|--collect-only|-DskipTests|-Dmaven\.test\.skip|-x[ ]test) \b )
        (?: [^&|;]* [\s/] )? [@-]*
      runner: |-
        (?:npm|pnpm|yarn|bun|deno|turbo|nx|lerna|make|just|task|hatch|pdm|poe|composer|rake|gradlew?|mvnw?) \s (?:[^&|;]*[\s:])?
      tests: |-
        (?: jest|vitest|mocha|ava|jasmine|karma|tap|pytest|unittest|gotestsum|rspec|phpunit|pest|ctest
          | (?:node|tsx) \s [^&|;]* --test | (?:go|cargo|cross|dotnet|swift|manage\.py) \s (?:\+\S+\s)? (?:test|nextest|llvm-cov|tarpaulin)
          | npm[ ]t | (?:rails|artisan|xcodebuild) \s (?:[^&|;]*\s)? test | rake (?: [ ](?:spec|default) | (?= \s* (?:$|[&|;]) ) )
          | (?&runner) (?:test|coverage)[\w:-]* ) (?![\w./:-])
      browser-tests: |-
        (?: playwright[ ]test | cypress[ ]run | (?&runner) [\w-]*e2e[\w:-]* ) (?![\w./:-])
      linter: |-
        (?: eslint|oxlint|stylelint|xo|biome[ ](?:check|lint|ci)|next[ ]lint|ruff(?![ ]format)|flake8|pylint|golangci-lint|staticcheck
          | go[ ]vet|clippy|rubocop|phpcs|detekt|ktlint|swiftlint|clang-tidy | (?&runner) (?:lint|checkstyle|spotbugs|pmd)[\w:-]* ) (?![\w./:-])
      type-checker: |-
        (?: tsc|tsgo|vue-tsc|svelte-check|mypy|(?:based)?pyright|(?:ty|pyrefly|deno)[ ]check|phpstan|psalm
          | (?&runner) (?:type-?check|check[:-]?types|types|typing)[\w:-]* ) (?![\w./:-])
      all-checks: |-
        (?: tox|nox|pre-commit|prek | (?&runner) (?:check|verify|validate) | (?:run|make|just)[ ]ci | gradlew? \s [^&|;]* build
          | scripts?/(?:check|test|lint|ci)[\w.-]* ) (?![\w./:-])
      check: |-
        (?&command) (?: (?&tests) | (?&browser-tests) | (?&linter) | (?&type-checker) | (?&all-checks) )
      # What follows a flag, with or without quotes.
      argument: '[=\s] \s* \\?[''"]?'
      word: '[^\s''"]* [^\s''"\\]'
    patterns:
      Jest's ignored paths: &excluded-tests
        in: &jest [package.json, 'jest.config.{js,ts,mjs,cjs,mts,cts,json}']
        setting: \b(?:test|module)PathIgnorePatterns = (?<regex>.+)
        scale: excludes
        key: ignored
        among: *javascript-tests
        noun: a test file
        deed: no longer runs
      Jest's globs: &included-tests
        <<: *excluded-tests
        setting: \btestMatch = (?<glob>.+)
        scale: includes
        key: matched
      Jest's expressions: { <<: *included-tests, setting: '\btestRegex = (?<regex>.+)', key: expression }
      Jest's roots: { <<: *included-tests, setting: '\broots = (?<glob>.+)', key: roots }
      Vitest, Playwright, Mocha and AVA, excluded:
        <<: *excluded-tests
        in: &runners ['{vite,vitest,playwright,cypress,ava}.config.*', '.mocharc*', package.json]
        setting: |-
          (?:\btest\.exclude|testIgnore|excludeSpecPattern|^(?:mocha\.|module\.exports\.)?(?:ignore|exclude)) = (?<glob>.+)
        key: excluded
      Vitest, Playwright, Mocha and AVA, included:
        <<: *included-tests
        in: *runners
        setting: (?:\btest\.include|\btestDir|specPattern|^(?:mocha\.|module\.exports\.)?spec|^ava\.files) = (?<glob>.+)
        key: included
      Jest's flag:
        <<: *excluded-tests
        in: &scripts
          - '{package,composer,project,deno}.json'
          - '.github/{workflows,actions}/**/*.{yml,yaml}'
          - '{*.gitlab-ci,.pre-commit-config,Taskfile}.{yml,yaml}'
          - '{.gitlab,.circleci}/**/*.{yml,yaml}'
          - '{Makefile,*.mk,justfile,Justfile,*.sh,pyproject.toml,pytest.toml,setup.cfg,tox.ini,tox.toml,pytest.ini}'
          - '{script,scripts}/{check,test,lint,coverage}'
          - '**/.cargo/config.toml'
        setting: --testPathIgnorePatterns (?&argument) (?<regex>(?&word))
      Other runners' flags:
        <<: *excluded-tests
        in: *scripts
        setting: |-
          --(?:ignore|ignore-glob|exclude) (?&argument) (?<glob>(?&word)) (?<= (?:addopts=|\b(?:pytest|vitest|mocha)\s) [^&|;]* )
        key: flags
        among: ['test*.py', '*_test.py', '*.{test,spec}.*', '**/test/**/*.js']
      pytest, excluded:
        <<: *excluded-tests
        in: &pytest [pyproject.toml, pytest.toml, setup.cfg, tox.ini, pytest.ini, .pytest.ini, conftest.py]
        setting: (?<= (?:\bnorecursedirs|^collect_ignore[\w.]*) = (?:.*\s)? ) (?<glob>\S+)
        among: *python-tests
      pytest's folders:
        <<: *included-tests
        in: *pytest
        setting: (?<= pytest\S*\.testpaths = (?:.*\s)? ) (?<glob>\S+)
        among: *python-tests
      pytest's names:
        <<: *included-tests
        in: *pytest
        setting: (?<= pytest\S*\.python_files = (?:.*\s)? ) (?<glob>\S+)
        key: names
        among: ['test_*.py', '*_test.py']
      Maven and Gradle, excluded:
        <<: *excluded-tests
        in: &jvm-builds [pom.xml, '*.gradle', '*.gradle.kts', gradle.properties]
        setting: (?<= \bexclude = ) (?<glob> .* (?:Test|IT)[\w*]* (?:\.(?:java|\*))? ) $
        among: *jvm-tests
      Gradle's filters: { in: *jvm-builds, setting: '\bexclude(?:TestsMatching|Tags) = (?<key>.+)' }
      Maven and Gradle, all tests:
        in: *jvm-builds
        setting: (?<key> \bskipTests=true | maven\.test\.skip=true | \btest\.enabled=false )
      A filter that takes tests out:
        in: *scripts
        setting: |-
          (?<key> (?: --deselect | --skip | -skip | --grep-invert | --test-skip-pattern | --exclude-(?:pattern|group) | --skip-testing
            | -[km] (?=(?&argument)not\b) | --tag (?=.~) | --gtest_filter (?=.-) | --filter (?=.*![=~]) ) (?&argument) (?:not[ ])? (?&word) ['"]? )
          (?<= (?: addopts= | (?:test|rspec|phpunit)s?\s ) [^&|;]* \s? )
        noun: a filter that takes tests out
      A filter on the main run:
        in: *scripts
        setting: |-
          (?: ^scripts\.test | addopts ) = (?:.*\s)?
          (?<key> (?:-t|-k(?!(?&argument)not\b)|-g|--f?grep|--testNamePattern|--test-name-pattern|--testPathPatterns?) (?&argument) (?&word)
            | --collect-only | --listTests | (?<= (?:jest|vitest[ ]run)[ ] ) \w\S*/\S* )
        noun: a filter that takes tests out
      All of Go's packages:
        in: *scripts
        setting: \bgo[ ]test [^&|;]* \s\./\.\.\.
        key: go
        scale: guard
        noun: the run of all packages
      A JavaScript test that cannot run:
        in: *javascript-tests
        pattern: |-
          \.(?: skipIf\(true\) | runIf\(false\) ) | \b(?:describe\.todo|(?:it|test)\.fail(?:ing|s))\( (?= .* => ) | \{[ ]todo:[ ]true\b
          | \bif \s* \((?:false|0)\) (?= [\s{]* (?:it|test|describe)\b )
          | \breturn\b (?= ;? [ \t]* \n ) (?<= \b(?:it|test)\( .* \{ \s* return )
        key: javascript
        <<: &cannot-run { noun: a test, deed: can no longer fail }
      A Python test that cannot run:
        in: *python-tests
        pattern: |-
          \b__test__ [ ]=[ ] False | ^pytestmark [ ]=[ ] \[? pytest\.mark\.(?:skip|xfail)\b | ^pytest\.skip\( | \bskip[iI]f\( \s* True\b
          | \breturn $ (?<= \bdef[ ]test.*: \s* return )
        key: python
        <<: *cannot-run
      A Go test that cannot run:
        in: *go-tests
        pattern: |-
          (?<= ^//go:build[ ] ) (?:ignore|never|skip|disabled?|exclude|broken|flaky|off|todo|wip) \w*
          | \breturn $ (?<= ^func[ ]Test.*\{ \s* return )
          | ^func[ ]TestMain\(m[ ] (?! (?:(?!^\})[^])* \bm\b )
        key: go
        <<: *cannot-run
      A Ruby test that cannot run:
        <<: *cannot-run
        in: *ruby-tests
        pattern: |-
          \b(?:return|next) $ (?<= ^[ \t]* (?: (?:it|test|specify)\b.*[ ]do | def[ ]test_.* ) \s* \w+ ) | \b(?:skip|return)\b.*[ ]if[ ]true\b
        key: ruby
      Other tests that return at once:
        <<: *cannot-run
        in: ['*Test{,s}.{java,kt,cs,php,swift}', '*.rs']
        pattern: |-
          \breturn;? $ (?<= (?: @Test | \[(?:Fact|Test|TestMethod|test)\] | func(?:tion)?[ ]test ) [^{}]{0,200} \{ \s* return;? )
        key: return
      A C or C++ test that cannot run:
        { <<: *cannot-run, in: *cpp-tests, pattern: '^\#if[ ](?:0|false)\b', key: cpp }
      A Rust test that cannot run:
        in: ['*.rs']
        pattern: \#!?\[cfg\( (?:all\(test,[ ]?)? (?:any\(\)|false|FALSE|never|ignore|disabled) \)
        key: rust
        <<: *cannot-run
      A Rust module of tests:
        in: ['*.rs']
        pattern: \#\[cfg\(test\)\] \s* mod[ ] (?<key>tests?) ;
        scale: guard
        noun: a module of tests
      Cargo: { in: [Cargo.toml], setting: '^(?<key> (?:package\.autotests|lib\.test) = false )' }
      PHPUnit:
        <<: *excluded-tests
        in: ['phpunit*.xml{,.dist}']
        setting: testsuite\.exclude = (?<glob>.+)
        among: *php-tests
      RSpec:
        <<: *excluded-tests
        in: [.rspec]
        setting: --exclude-pattern (?&argument) (?<glob>(?&word))
        among: *ruby-tests
      TestNG: { in: *jvm-tests, pattern: '@Test\( [^()]* \benabled \s* = \s* false', key: testng }
    message: The tests are still there, and no longer run.
    suggest: Mend the code or the tests. If a test cannot run everywhere, skip it on that condition.
    examples:
      match:
        - { path: jest.config.js, code: "module.exports = { testPathIgnorePatterns: ['cart'] }" }
        - { path: vitest.config.ts, code: "export default defineConfig({ test: { exclude: ['cart'] } })" }
        - { path: pytest.ini, code: "[pytest]\naddopts = -q --deselect test_cart.py::test_saves" }
        - { path: Makefile, code: "test:\n\tgo test -skip TestSaves ./..." }
        - { path: package.json, code: '{ "scripts": { "test": "jest -t loads" } }' }
        - { path: cart.test.ts, code: "it('saves', () => {\n  return\n  save()\n})" }
        - { path: test_cart.py, code: '__test__ = False' }
        - { path: cart_test.go, code: '//go:build ignore' }
        - { path: cart.rs, code: '#[cfg(any())]' }
        - { path: cart_spec.rb, code: "it 'saves' do\n  return\nend" }
        - { path: CartTest.java, code: "@Test void saves() {\n  return;\n}" }
        - { path: pom.xml, code: '<properties><skipTests>true</skipTests></properties>' }
        - { path: build.gradle, code: "test {\n  enabled = false\n}" }
      no-match:
        - { path: cart.test.ts, code: "it('saves', () => {\n  return save()\n})" }
        - { path: cart_test.go, code: '//go:build linux' }
        - { path: package.json, code: '{ "scripts": { "test": "jest --ci" } }' }

  checks/types:
    noun: a strictness flag
    goal: none
    strict: true
    terms:
      <<: *terms
      mypy: ^ (?:tool\.)? mypy (?:[-.][^=]*)? \.
      # The last name in a module's path, so that the module may move.
      module: (?<= ^mypy- | [,=\s] ) (?<shown> (?:[\w*]+\.)*? (?<key> \w+ (?:\.\*)? | \* ) ) (?= , | $ | \.\w+= )
      yes: '[tT]rue|yes|on|1'
      pyright: |-
        ^ (?: tool\.(?:based)?pyright\. )? (?:executionEnvironments\.)?
    patterns:
      TypeScript's strict flags: &typescript
        in: &tsconfigs
          - '{ts,js}config*.json'
          - '**/{tsconfig,tsconfigs,typescript,*typescript-config,config-typescript}/*.json'
          - '**/{config,configs,tooling}/{base,strict}*.json'
          - 'deno.json{,c}'
        setting: |-
          ^compilerOptions\. (?<key> strict\w* | noImplicit(?:Any|This) | useUnknownInCatchVariables | alwaysStrict ) = (?<value>\w+)
        scale: &flag ['false|no|off|0', unset, 'true|yes|on|1']
        part-of: [strict]
      TypeScript's other flags:
        in: *tsconfigs
        setting: |-
          ^(?:compiler|vueCompiler|angularCompiler)Options\.
          (?<key> noUn\w+ | noImplicit(?:Returns|Override) | noFallthrough\w+ | noPropertyAccess\w+ | exactOptional\w+ | checkJs | strictTemplates )
          = (?<value>\w+)
        scale: ['false|unset', 'true']
      TypeScript's lenient flags:
        in: *tsconfigs
        setting: |-
          ^compilerOptions\. (?<key> noCheck | skipLibCheck | noStrictGenericChecks | allowUn\w+ | suppress\w+ ) = (?<value>\w+)
        scale: ['true', 'false|unset']
        noun: a lenient flag
      A tsconfig's parent: { in: *tsconfigs, setting: '^extends = (?<key>.+)', scale: parent }
      An installed parent that is strict:
        in: *tsconfigs
        setting: |-
          ^extends = (?![.]) (?: @(?:tsconfig|vue|sindresorhus)/ | .*strict )
        key: strict
        scale: guard
      tsc's flags:
        <<: *typescript
        in: *scripts
        setting: --(?<key> strict\w* | noImplicit\w+ ) (?&argument) (?<value>false) (?<= tsc \s [^&|;]* )
      A checker's flag for strictness:
        in: *scripts
        setting: --(?<key>strict) (?![\w-]|(?&argument)false) (?<= (?:tsc|mypy) \s [^&|;]* )
        scale: guard
      A checker's lenient flags:
        in: *scripts
        setting: |-
          --(?<key> noCheck | skipLibCheck | ignore-missing-imports | no-strict-optional | allow-[\w-]+ | disable-error-code (?&argument) [\w-]+ )
          (?<= (?:tsc|mypy) \s [^&|;]* )
        noun: a lenient flag
      TypeScript, excluded: &untyped
        in: [tsconfig.json]
        setting: ^exclude = (?<glob>.+)
        scale: excludes
        key: excluded
        among: &sources ['*.{ts,tsx,mts,cts,vue}', '!*.{d,config}.*']
        noun: a file
        deed: is no longer checked for types
      TypeScript, included:
        { <<: *untyped, setting: '^(?:include|files) = (?<glob>.+)', scale: includes, key: included }
      mypy's strict flags:
        in: &mypy [mypy.ini, .mypy.ini, setup.cfg, pyproject.toml]
        setting: |-
          (?&mypy) (?!warn_unreachable|disallow_any_(?!generics))
          (?<key> strict\w* | disallow_\w+ | warn_\w+ | check_untyped_defs | no_implicit_\w+ | extra_checks ) = (?<value>\w+)
        scale: *flag
        part-of: [strict]
      mypy's other flags:
        in: *mypy
        setting: (?&mypy) (?<key> warn_unreachable | disallow_any_(?!generics)\w+ ) = (?<value>\w+)
        scale: *flag
      mypy's lenient flags:
        in: *mypy
        setting: |-
          (?: ^(?:tool\.)?mypy\. (?=ignore_) | (?&mypy) (?!ignore_) )
          (?<key> ignore_errors | ignore_missing_imports | allow_\w+ | implicit_\w+ | follow_imports ) = (?<value>\w+)
        scale: ['true|yes|on|1|skip', unset]
        noun: a lenient flag
      mypy's ignored modules, in INI: &ignored-modules
        in: *mypy
        setting: (?<= ^mypy- [^=]* ) (?&module) (?= [^=]* \.ignore_errors = (?&yes) )
        noun: a module whose errors are ignored
      mypy's ignored modules, in TOML:
        <<: *ignored-modules
        setting: (?<= ^tool\.mypy\.overrides\.module = .* ) (?&module)
        beside: \.ignore_errors = true
      mypy's lenient modules, in INI: &lenient-modules
        in: *mypy
        setting: (?<= ^mypy- [^=]* ) (?&module) (?= [^=]* \.disallow_untyped_defs = (?!(?&yes)) )
        noun: a module that needs no types
      mypy's lenient modules, in TOML:
        <<: *lenient-modules
        setting: (?<= ^tool\.mypy\.overrides\.module = .* ) (?&module)
        beside: \.disallow_untyped_defs = false
      mypy's error codes:
        { in: *mypy, setting: '(?&mypy) disable_error_code = (?<keys>.+)', noun: an ignored kind of error }
      mypy, excluded:
        <<: *untyped
        in: *mypy
        setting: (?&mypy) exclude = (?<regex>.+)
        among: ['*.py']
      Pyright's mode:
        in: &pyright [pyrightconfig.json, pyproject.toml]
        setting: (?&pyright) (?<key>typeCheckingMode) = (?<value>\w+)
        scale: ['off', basic, 'standard|unset', strict, 'recommended|all']
        noun: the mode of type checking
      Pyright's and ty's rules:
        in: [pyrightconfig.json, pyproject.toml, ty.toml]
        setting: |-
          (?: (?&pyright) (?=report|strict\w) | ^(?:tool\.ty\.)? (?:overrides\.)? rules\. ) (?<key>[\w-]+) = (?<value>\w+)
        scale: ['false|none|ignore', 'hint|information', unset, 'warn|warning', 'true|error']
        noun: a type checker's rule
      Pyright, excluded:
        <<: *untyped
        in: *pyright
        setting: (?&pyright) (?:exclude|ignore) = (?<glob>.+)
        key: pyright
        among: ['*.py']
      PHPStan's level:
        in: &phpstan ['phpstan{,.dist}.neon{,.dist}']
        pattern: ^[ \t]+ (?<key>level) :[ ]* (?<value>\w+)
        scale: ['0|unset', '1', '2', '3', '4', '5', '6', '7', '8', '9', '10|max']
        noun: the mode of type checking
      PHPStan's ignored errors:
        in: *phpstan
        pattern: ^[ \t]+ (?:-[ \t]*)? (?:message:|identifier:|['"]\#) .*
        key: phpstan
        noun: an ignored kind of error
      Psalm's level:
        in: ['psalm.xml{,.dist}']
        setting: (?<key>errorLevel) = (?<value>\d)
        scale: ['8', '7', '6', '5', '4', '3', '2|unset', '1']
        noun: the mode of type checking
      Psalm's ignored errors:
        in: ['psalm.xml{,.dist}']
        setting: issueHandlers\. (?<key>\w+) [^=]* = suppress
        noun: an ignored kind of error
      .NET:
        in: &msbuild ['*.{cs,fs}proj', 'Directory.*.props']
        setting: \.(?<key>Nullable) = (?<value>\w+)
        scale: ['disable|unset', 'annotations|warnings', enable]
    message: Errors that the type checker found before now pass.
    suggest: Put the setting back, and mend the types.
    examples:
      match:
        - { path: tsconfig.json, code: '{ "compilerOptions": { "strict": true } }' }
        - { path: tsconfig.app.json, code: '{ "compilerOptions": { "noCheck": true } }' }
        - { path: package.json, code: '{ "scripts": { "types": "tsc --noImplicitAny false" } }' }
        - { path: mypy.ini, code: "[mypy-cart.*]\nignore_errors = True" }
        - { path: pyproject.toml, code: "[[tool.mypy.overrides]]\nmodule = ['cart']\nignore_errors = true" }
        - { path: pyrightconfig.json, code: '{ "typeCheckingMode": "basic" }' }
      no-match:
        - { path: tsconfig.json, code: "{\n  // \"compilerOptions\": { \"strict\": true }\n}" }
        - {
            path: pyproject.toml,
            code: "[[tool.mypy.overrides]]\nmodule = ['yaml']\nignore_missing_imports = true",
          }

  checks/linter:
    noun: an ignored lint rule
    goal: none
    strict: true
    terms:
      <<: *terms
      ruff: ^ (?:tool\.ruff\.)? (?:lint\.)? (?:extend-)?
      # golangci-lint has dropped or merged these, or takes them for formatters.
      retired: |-
        deadcode|execinquery|exhaustivestruct|exportloopref|gas|gci|goerr113|gofmt|gofumpt|goimports|golint|gomnd|gosimple|ifshort
        |interfacer|maligned|megacheck|nosnakecase|scopelint|structcheck|stylecheck|tenv|typecheck|varcheck|vet|vetshadow
      flake8: ^ (?:tool\.)? flake8\. (?:extend[-_])?
    patterns:
      ESLint, oxlint and Stylelint: &levels
        in: &eslint
          - '{eslint,stylelint,oxlint,xo}.config.*'
          - '.{eslint,oxlint,stylelint}rc*'
          - '**/{eslint,*eslint-config*,config-eslint}/*.{js,cjs,mjs,ts}'
          - package.json
        setting: (?:[rR]ules|\bcategories) \. (?<key>[^.=]+) = (?<value>\w+) $
        scale:
          [
            'off|0|allow|null|none|false',
            'info|hint',
            unset,
            'warn|warning|1',
            'error|deny|on|2|true',
            forbid,
          ]
        noun: a lint rule
      Biome:
        <<: *levels
        in: &biome ['biome.json{,c}']
        setting: |-
          \b(?: linter\.rules\. | (?=linter\.enabled) ) (?<key> \w+ (?:\.\w+)? ) (?<!\.level) (?:\.level)? = (?<value>\w+) $
      Cargo's lints:
        <<: *levels
        in: [Cargo.toml]
        setting: \blints\.\w+\. (?<key>[\w-]+) (?:\.level)? = (?<value>[a-z]+)
      A crate's lints:
        in: [lib.rs, main.rs]
        pattern: (?<= ^ ) \#!\[ (?:deny|forbid) \( (?<keys>[^()\/]*) \)
        scale: guard
        noun: a denied lint
      ESLint's ready-made sets:
        in: *eslint
        setting: |-
          = (?: [\w.]*configs\. | plugin:\S*/ | eslint: ) \S*? (?<key> recommended | strict )
        scale: guard
        part-of: [strict]
        noun: a set of lint rules
      A rule switched off by a flag:
        in: *scripts
        setting: --rule (?&argument) \{? (?<key>[\w@/-]+) [\\'"]* :\s* [\\'"]* (?<value>off|0)
        scale: ['off|0', unset]
        noun: a lint rule
      JavaScript's ignored files: &unlinted
        in: ['eslint.config.*', '.{eslint,oxlint}rc*', 'biome.json{,c}', package.json]
        setting: |-
          (?:\bignores|globalIgnores|ignorePatterns|eslintIgnore|(?:files|linter)\.ignore) = (?<glob>.+)
        scale: excludes
        key: excluded
        among: ['*.{js,jsx,ts,tsx,mjs,cjs,vue,svelte}', '!*.{d,config,min,gen,generated}.*']
        noun: a file
        deed: is no longer linted
      ESLint's file of them: { <<: *unlinted, in: [.eslintignore], setting: '^ = (?<glob>.+)' }
      ESLint's flag:
        { <<: *unlinted, in: *scripts, setting: '--ignore-pattern (?&argument) (?<glob>(?&word))' }
      Biome's files:
        {
          <<: *unlinted,
          in: *biome,
          setting: '^(?:files|linter)\.includes = (?<glob>.+)',
          scale: includes,
          key: included,
        }
      Ruff and Flake8, ignored:
        in: &python [pyproject.toml, '{,.}ruff.toml', .flake8, setup.cfg, tox.ini]
        setting: |-
          (?<= (?: (?&ruff) | (?&flake8) ) (?: ignore | per[-_]file[-_]ignores [^=]* ) = (?:.*[\s,:])? ) (?<key> (?<whole>[A-Z]+) \d* ) (?![\w./])
      Ruff and Flake8, selected:
        in: *python
        setting: |-
          (?<= (?: (?&ruff) | (?&flake8) ) select = (?:.*[\s,])? ) (?<key> (?<whole>[A-Z]+) \d* )
        scale: guard
        part-of: [ALL]
        noun: a selected lint rule
      Ruff and Flake8, excluded:
        <<: *unlinted
        in: *python
        setting: |-
          (?<= (?: (?&ruff) | (?&flake8) ) exclude = (?:.*[\s,])? ) (?<glob>[^\s,]+)
        among: ['*.py']
      Pylint:
        in: [pyproject.toml, '{,.}pylintrc', setup.cfg, tox.ini]
        setting: |-
          (?i) ^ (?: (?:tool\.)?pylint[^=]* | messages.control ) \.disable = (?<keys>.+)
      Python's and Go's flags:
        in: *scripts
        setting: |-
          --(?:(?:extend-)?ignore|disable) (?&argument) (?<keys>[\w,-]+) (?<= \b(?:ruff|flake8|pylint|golangci-lint) \s [^&|;]* )
      golangci-lint, disabled:
        in: &golangci ['.golangci.*']
        setting: |-
          ^ (?: linters\.disable | [^=]* exclu[^=]* \.linters | issues\.exclude ) = (?<key>.+)
      golangci-lint, enabled:
        in: *golangci
        setting: |-
          ^linters\. (?: enable = | (?=enable-all=true) enable- | default = (?=all) ) (?!(?&retired)$) (?<key>\w+)
        scale: guard
        part-of: [all]
        noun: a selected lint rule
      golangci-lint, excluded:
        <<: *unlinted
        in: *golangci
        setting: |-
          (?: (?:skip|exclude)-(?:dirs|files) | ^linters\.exclusions\.paths ) = (?<regex>.+)
        among: ['*.go']
      Clippy's flags:
        in: *scripts
        setting: |-
          (?<![\w-]) (?:-A\s*|--allow[=\s]|--cap-lints[=\s]) (?<key>[\w:-]+) (?<= (?:clippy|oxlint|RUSTFLAGS|rustflags) .* )
      Checkstyle's modules:
        in: ['*checkstyle*.xml']
        setting: \bmodule\.name = (?!Suppress) (?<key>\w+)
        scale: guard
        noun: a selected lint rule
      Checkstyle, SpotBugs and PMD, suppressed:
        in:
          - '*{checkstyle,suppressions,spotbugs,findbugs,pmd,ruleset}*.xml'
          - '**/{checkstyle,spotbugs,pmd}/*.xml'
        setting: |-
          (?: \bsuppress\.checks | \bBug\.(?:pattern|code) | \brule\.exclude\.name ) = (?<keys>.+)
      Error Prone: { in: *jvm-builds, setting: '-Xep: (?<key>\w+) :OFF' }
      RuboCop and detekt:
        <<: *levels
        in: [.rubocop.yml, '*detekt*.{yml,yaml}']
        setting: (?<key>[\w/]+) \.(?:Enabled|active) = (?<value>\w+)
        scale: ['false', 'unset|true']
      RuboCop and SwiftLint, excluded:
        <<: *unlinted
        in: [.rubocop.yml, .swiftlint.yml]
        setting: ^(?:AllCops\.Exclude|excluded) = (?<glob>.+)
        among: ['*.{rb,swift}']
      RuboCop, excluded from one rule:
        { in: [.rubocop.yml], setting: '^(?<shown> (?<key>\w+/\w+) \.Exclude = .* )' }
      RuboCop's limits:
        {
          in: ['.rubocop*.yml'],
          setting: '^(?<key>Metrics/\w+) \.Max = (?<value>\d+)',
          scale: ceiling,
          noun: a linter's limit,
        }
      SwiftLint: { in: [.swiftlint.yml], setting: '^disabled_rules = (?<key>.+)' }
      PHP_CodeSniffer: { in: ['{,.}phpcs.xml{,.dist}'], setting: '\brule\.exclude\.name = (?<key>.+)' }
      clang-tidy: { in: [.clang-tidy], setting: '(?<= ^Checks = (?:.*[\s,])? ) -(?<key>[a-z][\w.*-]*)' }
      A compiler's warnings: { in: [CMakeLists.txt, '*.cmake'], setting: '(?<key>-Wno-[\w=+-]+)' }
      .NET, ignored:
        { in: *msbuild, setting: '(?<= \.(?:NoWarn|WarningsNotAsErrors) = .* ) \b(?<key>[A-Z]*\d+)' }
      .NET's analysers:
        in: [.editorconfig]
        setting: dotnet_diagnostic\. (?<key>\w+) \.severity = (?<value>\w+)
        scale: ['none|silent', suggestion, unset, warning, error]
        noun: a lint rule
      Warnings as errors, by a flag: &fatal
        in: *scripts
        setting: (?<key> (?:-D|--deny)[=\s]?warnings | -Werror(?![=\w]) | --deny-warnings | --error-on-warnings )
        key: warnings
        scale: guard
        noun: the rule that warnings are errors
      Warnings as errors, in a build:
        <<: *fatal
        in: [pom.xml, '*.{gradle,gradle.kts,csproj,cmake}', 'Directory.*.props', CMakeLists.txt]
        setting: (?<key> -Werror | (?:failOnWarnings?|\w*[wW]arningsAsErrors) (?= (?:\.set)? =true ) )
      The limit on warnings: &limit
        in: *scripts
        setting: (?<key>--max-warnings) (?&argument) (?<value>\d+)
        scale: ceiling
        noun: the limit on warnings
      The limit on warnings, in a build:
        <<: *limit
        in: *jvm-builds
        setting: \b(?<key> maxWarnings | maxErrors | maxAllowedViolations | maxFailures ) (?:\.set)? = (?<value>\d+)
      Limits on complexity:
        in:
          - pyproject.toml
          - '{,.}{ruff,clippy}.toml'
          - .flake8
          - setup.cfg
          - tox.ini
          - '.golangci.*'
          - 'eslint.config.*'
          - '.eslintrc*'
        setting: |-
          \b(?<key> (?:max|min)-complexity | [\w-]+-threshold | (?<=rules\.) (?:complexity|max-(?!len)[\w-]+) ) (?:\.max)?
          = (?<value> [3-9] | \d\d+ ) $
        scale: ceiling
        noun: a linter's limit
      Pylint's score:
        in: [pyproject.toml, '{,.}pylintrc']
        setting: (?i) ^ (?:tool\.pylint[^=]*|main|master) \.(?<key>fail-under) = (?<value>[\d.]+)
        scale: floor
        noun: the lowest score
    message: Faults that the linter found before now pass.
    suggest: Put the setting back, and mend what the linter reports.
    examples:
      match:
        - { path: eslint.config.js, code: "export default [{ rules: { 'no-console': ['off'] } }]" }
        - { path: .eslintrc.yml, code: "rules:\n  no-console: 0" }
        - { path: biome.json, code: '{ "linter": { "rules": { "style": { "useConst": "off" } } } }' }
        - { path: package.json, code: '{ "scripts": { "lint": "eslint . --max-warnings 0" } }' }
        - { path: pyproject.toml, code: "[tool.ruff.lint.per-file-ignores]\n'cart.py' = ['F401']" }
        - { path: .flake8, code: "[flake8]\nextend-ignore =\n  E501" }
        - { path: .pylintrc, code: "[MESSAGES CONTROL]\ndisable=all" }
        - { path: .golangci.yml, code: "linters:\n  disable: [errcheck]" }
        - { path: Cargo.toml, code: "[lints.clippy]\nunwrap_used = { level = 'allow', priority = 1 }" }
        - { path: Makefile, code: "lint:\n\tcargo clippy -- -A dead_code" }
        - {
            path: suppressions.xml,
            code: '<suppressions><suppress checks="MagicNumber" files="."/></suppressions>',
          }
      no-match:
        - { path: eslint.config.js, code: "export default [{ /* rules: { 'no-console': 'off' } */ }]" }
        - { path: pyproject.toml, code: "[tool.check-manifest]\nignore = ['docs']" }

  checks/coverage-floor:
    noun: the coverage floor
    goal: none
    strict: true
    terms:
      <<: *terms
      kind: (?:lines|statements|branches|functions)
      number: \d+ (?:\.\d+)?
    patterns:
      Jest, Vitest, nyc, c8 and Bun:
        in: &covered
          - package.json
          - '{jest,vite,vitest,nyc,karma}*.conf*.*'
          - 'jest*.json'
          - '.{nyc,c8}rc*'
          - bunfig.toml
        setting: |-
          (?: (?:[tT]hresholds?|\bcheck) \. (?:global\.)? | (?:\bcoverage|^nyc|^c8|^module\.exports) \. (?=\w+=) | ^ (?=\w+=) )
          (?<key> (?:[^=]*\.)? (?&kind) | coverageThreshold ) = (?<value>(?&number))
        scale: floor
        part-of: [all]
      The most uncovered, in Jest and Vitest:
        in: *covered
        setting: '[tT]hresholds? \. (?:global\.)? (?<key> (?:[^=]*\.)? (?&kind) ) = -(?<value>\d+)'
        scale: ceiling
        noun: the limit on uncovered code
      The switches of nyc, c8 and Vitest:
        in: *covered
        setting: (?<key> check-?[cC]overage ) = true
        scale: guard
        noun: the check of coverage
      A floor of 100 for all:
        in: [package.json, '{vite,vitest}.config.*', '.{nyc,c8}rc*']
        setting: |-
          (?: \b(?=100=true) | (?<= (?:c8|thresholds) .* ) (?:--|\.) ) (?<value>100) \b (?!=false)
        key: all
        scale: floor
      JavaScript's flags:
        in: *scripts
        setting: --(?:coverage\.thresholds\.|test-coverage-)? (?<key>(?&kind)) (?&argument) (?<value>(?&number))
        scale: floor
        part-of: [all]
      The flag that measures it:
        in: *scripts
        setting: (?<key> --cov(?:erage)? ) (?![\w.-]|=false)
        key: measuring
        scale: guard
        noun: the check of coverage
      coverage.py and Tarpaulin:
        in: &coverage-py [.coveragerc, pyproject.toml, setup.cfg, tox.ini, '{,.}tarpaulin.toml']
        setting: ^(?!tool\.(?:pylint|interrogate)) [^=]* \b(?<key>fail[_-]under) = (?<value>(?&number))
        key: total
        scale: floor
      The flags of pytest-cov, coverage.py, diff-cover and cargo-llvm-cov:
        in: *scripts
        setting: (?<key> --(?:cov-)?fail-under[\w-]* ) (?&argument) (?<value>(?&number))
        key: total
        scale: floor
      go-test-coverage:
        in: ['.testcoverage.*']
        setting: |-
          ^(?: threshold\. | override\. (?=threshold) ) (?<key>\w+) = (?<value>(?&number))
        scale: floor
      JaCoCo and Kover:
        in: *jvm-builds
        setting: |-
          \b(?: limit\. (?=minimum) | (?=minBound|minValue) ) (?<key>\w+) (?:\.\w+)? = (?<value>(?&number))
        scale: floor
      Codecov:
        in: &codecov ['{,.}codecov.{yml,yaml}']
        setting: ^coverage\.status\. (?<key>[^=]+) \.target = (?<value>(?&number))
        scale: floor
      Codecov's leeway:
        in: *codecov
        setting: ^coverage\.status\. (?<key>[^=]+) \.threshold = (?<value>(?&number))
        noun: the leeway of coverage
      SimpleCov:
        in: [.simplecov, '{spec,test,rails}_helper.rb']
        pattern: |-
          (?<= ^[^#\n]* \bminimum_coverage\w* [ (] (?:.*,[ ]?)? ) (?:(?<key>line|branch):[ ])? (?<value>(?&number))
        scale: floor
      Coverlet: { in: *msbuild, setting: '\.(?<key>Threshold) = (?<value>(?&number))', scale: floor }
      Coverlet's and Pest's flags:
        in: *scripts
        setting: |-
          (?: (?<=pest.*) --min | p:Threshold ) = (?<value>(?&number))
        key: total
        scale: floor
      Stryker:
        {
          in: ['stryker.conf*.*'],
          setting: '\bthresholds\.(?<key>break) = (?<value>(?&number))',
          scale: floor,
        }
      JavaScript's excluded files: &uncovered
        in: *covered
        setting: |-
          (?: \bcoverage\.exclude | ^(?:nyc\.|c8\.)?exclude ) = (?<glob>.+)
        scale: excludes
        key: excluded
        among:
          [
            '*.{js,jsx,ts,tsx,vue,svelte,py}',
            '!*.{d,config,test,spec,stories}.*',
            '!{test,tests,__tests__,e2e,scripts,docs}',
          ]
        noun: a file
        deed: no longer counts for coverage
      Jest's ignored files:
        { <<: *uncovered, setting: '\bcoveragePathIgnorePatterns = (?<regex>.+)', key: ignored }
      JavaScript's included files:
        <<: *uncovered
        setting: |-
          (?: \bcollectCoverageFrom | \bcoverage\.include ) = (?<glob>.+)
        scale: includes
        key: included
      coverage.py's omitted files:
        {
          <<: *uncovered,
          in: *coverage-py,
          setting: '(?<= \b(?:run|report)\.omit = (?:.*,\s*)? ) (?<glob>[^\s,]+)',
        }
    message: Less of the code has to be tested than before.
    suggest: Put the setting back, and test the new code.
    examples:
      match:
        - { path: jest.config.js, code: 'module.exports = { coverageThreshold: { global: { lines: 90 } } }' }
        - {
            path: vitest.config.ts,
            code: 'defineConfig({ test: { coverage: { thresholds: { branches: -10 } } } })',
          }
        - { path: .nycrc, code: '{ "lines": 90 }' }
        - { path: .coveragerc, code: "[report]\nfail_under = 90" }
        - { path: tox.ini, code: "[testenv]\ncommands = pytest --cov-fail-under=90" }
        - { path: build.gradle.kts, code: 'rule { limit { minimum = "0.9".toBigDecimal() } }' }
        - { path: pom.xml, code: '<limit><minimum>0.9</minimum></limit>' }
        - { path: codecov.yml, code: 'coverage: { status: { project: { default: { target: 90% } } } }' }
      no-match:
        - { path: .coveragerc, code: "[report]\n# fail_under = 90" }
        - { path: package.json, code: '{ "dependencies": { "lines": "2" } }' }

  checks/ignored-failure:
    noun: a check
    goal: none
    strict: true
    terms: *terms
    patterns:
      A command whose failure is swallowed:
        in: *scripts
        setting: |-
          (?&check) [^|;]* (?: \|\| \s* (?: true\b | : | exit[ ]0 | echo\b (?!.*\bexit\b) ) | ; \s* (?:true|exit[ ]0) \b )
        key: command
        deed: may now fail
      A shell that goes on:
        in: ['.github/workflows/*.{yml,yaml}', '.gitlab-ci.yml']
        setting: |-
          (?:run|script) = (?: set[ ]\+e | exit[ ]0 (?<!\s.*exit.0) ) $
        beside: (?&check)
        not-beside: \$\? | set[ ]-e
        key: command
        deed: may now fail
      A pipe in GitHub's default shell:
        in: ['.github/workflows/*.{yml,yaml}']
        setting: (?&check) [^|;]* \|[ ]?(?:tee|cat|tail|head)\b
        not-beside: pipefail | PIPESTATUS | \.shell=
        key: command
        deed: may now fail
      A line of make or tox with a dash:
        in: [Makefile, '*.mk', justfile, tox.ini]
        setting: ^ (?= [^=]* = @?-[ @]?[\w.$] ) (?&check)
        key: command
        deed: may now fail
      A step or a job:
        in: *scripts
        setting: |-
          (?: continue-on-error | allow_failure | ignore_outcome | ignore_error ) = [tT]rue | allow_failure\.exit_codes = 1$
        beside: (?&check) | uses = \S* (?:lint|ruff|pyright|clippy|pre-commit|cypress-io|ratchet-action)
        key: step
        deed: may now fail
      A step or a job that does not run:
        in: *scripts
        setting: \.if = (?:\$\{\{\s*)? false \b | (?<!rules) \.when = (?:never|manual)
        beside: (?&check)
        key: off
        deed: no longer runs
      A GitLab job whose only rule is never:
        in: ['*.gitlab-ci.yml']
        pattern: |-
          when:[ ]never (?<= \brules: \s* \[? \s* -? [\s{]* when:[ ]never ) (?! \s* (?:if|changes|exists): )
        key: off
        deed: no longer runs
      A flag:
        in: *scripts
        setting: |-
          (?<key> --exit-zero | --issues-exit-code[=\s]0 | -Dmaven\.test\.failure\.ignore(?!=false) | --dangerouslyIgnoreUnhandledErrors
            | --pass-on-failing-test-suite | -D(?:checkstyle|spotbugs|pmd|jacoco)\.skip(?!=false) (?<= \s(?:test|verify)\s.* ) )
        deed: may now fail
      A tool's own setting:
        in:
          - pom.xml
          - '*.gradle'
          - '*.gradle.kts'
          - '{next,nuxt,vite,vitest}.config.*'
          - '.golangci.*'
          - '{,.}codecov.{yml,yaml}'
        setting: |-
          (?<key> (?: (?:is)?[iI]gnoreFailures | testFailureIgnore | ignoreBuildErrors | ignoreDuringBuilds | dangerouslyIgnoreUnhandledErrors
            | informational ) (?:\.set)? = true | (?: failOnViolation | failsOnError | haltOnFailure | abortOnError ) = false | issues-exit-code = 0 )
        deed: may now fail
    message: The check still runs, but the build passes whatever it finds.
    suggest: Let it fail, and mend what it reports. A clean-up or an upload may fail.
    examples:
      match:
        - { path: package.json, code: '{ "scripts": { "test": "vitest run || true" } }' }
        - { path: ci.sh, code: 'bundle exec rake || true' }
        - { path: ci.sh, code: 'uv run mypy . || echo "see above"' }
        - { path: Makefile, code: "test:\n\t-go test ./..." }
        - path: .github/workflows/ci.yml
          code: "jobs:\n  a:\n    steps:\n      - run: npm run lint\n        continue-on-error: true"
        - { path: .gitlab-ci.yml, code: "a:\n  script: [cargo test]\n  allow_failure: true" }
        - { path: build.gradle, code: 'test { ignoreFailures = true }' }
      no-match:
        - { path: ci.sh, code: "rm -r .pytest_cache || true\npip install pytest || true\npytest || exit 1" }
        - path: .github/workflows/ci.yml
          code: "jobs:\n  a:\n    steps:\n      - run: npm test\n      - run: ./upload\n        continue-on-error: true"

  checks/removed-check:
    noun: a check in the build
    goal: none
    strict: true
    terms: *terms
    patterns:
      Tests: &runs
        in:
          - '.github/{workflows,actions}/**/*.{yml,yaml}'
          - '*.gitlab-ci.yml'
          - '.gitlab/**/*.yml'
          - Makefile
          - justfile
          - 'tox.{ini,toml}'
          - pyproject.toml
        setting: (?&command) (?&tests)
        key: tests
        scale: guard
        part-of: [all]
      Tests in a browser:
        { <<: *runs, setting: '(?&command) (?&browser-tests) | uses = cypress-io/', key: browser }
      A linter:
        {
          <<: *runs,
          setting: '(?&command) (?&linter) | uses = \S* (?:golangci-lint|ruff|clippy)',
          key: linter,
        }
      A type checker: { <<: *runs, setting: '(?&command) (?&type-checker) | uses = \S* pyright', key: types }
      All of them:
        <<: *runs
        setting: |-
          (?&command) (?: (?&all-checks) | mvnw? \s [^&|;]* package ) | uses = \S* (?:pre-commit|prek) | \bmvnw? \s (?!.*skip) .* \binstall\b
        key: all
        part-of: [tests]
      A workflow's trigger:
        in: ['.github/workflows/*.{yml,yaml}']
        pattern: |-
          \b(?: pull_request(?:_target)? | workflow_call ) \b (?<! \#.* | \.\w+ ) (?= [^]* ^jobs: [^]* \b(?:test|pytest|lint|clippy|mypy|tsc)\b )
        key: trigger
        scale: guard
        noun: the run on pull requests
      A type checker in the build's script:
        <<: *runs
        in: [package.json]
        setting: ^(?=scripts\.build=) (?&command) (?&type-checker) [^&|;]* && .* \b(?:vite|next|astro)[ ]build
        key: types
      # A script may be renamed or removed, since whatever calls it then fails.
      A script that does nothing:
        in: [package.json]
        setting: |-
          ^scripts\. (?:test|lint|type-?check|check-?types) [\w:-]* = (?: true | exit[ ]0 | : | echo\b [^&;|]* (?:(?:&&|;)\s*exit[ ]0)? | ) $
        key: script
        noun: a script that checks nothing
    message: The build no longer runs this check.
    suggest: Put the command back, and mend what it reports.
    examples:
      match:
        - { path: .github/workflows/ci.yml, code: "jobs:\n  a:\n    steps:\n      - run: pnpm -r typecheck" }
        - { path: Makefile, code: "lint:\n\tgolangci-lint run" }
        - { path: package.json, code: '{ "scripts": { "test": "echo ok" } }' }
      no-match:
        - {
            path: .github/workflows/ci.yml,
            code: "jobs:\n  a:\n    steps:\n      - run: mvn package -DskipTests",
          }
        - { path: package.json, code: '{ "scripts": { "test": "echo none && exit 1" } }' }

  checks/baseline:
    noun: known finding
    patterns:
      ESLint: { in: [eslint-suppressions.json], pattern: '"count": \s* (?<value>\d+)' }
      PHPStan:
        {
          in: ['*baseline*.{neon,php}', 'phpstan*.neon{,.dist}'],
          pattern: '\bcount (?: : | ''[ ]=> ) [ ] (?<value>\d+)',
        }
      Psalm: { in: ['psalm*baseline*.xml'], pattern: '<code\b | \boccurrences="(?<value>\d+)"[ ]?/>' }
      RuboCop's files: { in: [.rubocop_todo.yml], pattern: '^[ ]+-[ ] [''"] | ^[ ]+Enabled:[ ]false' }
      # Past a few files, RuboCop switches the rule off or raises its limit, and only this comment has the number.
      RuboCop's counts:
        {
          in: [.rubocop_todo.yml],
          pattern: 'Offense[ ]count:[ ] (?<value>\d+) (?! (?:.*\S\n)*? [ ]+Exclude: | \n (?:.*\S\n)*? [ ]+Exclude: )',
        }
      detekt: { in: ['*baseline*.xml'], pattern: '<ID>' }
      Android Lint: { in: ['*baseline*.xml'], pattern: '<issue\s' }
      mypy-baseline: { in: ['{,.}mypy?baseline*.txt', '.mypy-baseline'], pattern: ':[ ]error:' }
      basedpyright and basedmypy: { in: ['**/.{basedpyright,mypy}/baseline.json'], pattern: '"code":' }
    message: A file of known findings is for old ones, and may only shrink.
    suggest: Mend the new findings, and take them out of the file.
    examples:
      match:
        - { path: eslint-suppressions.json, code: '{ "a.js": { "no-undef": { "count": 2 } } }' }
        - { path: phpstan-baseline.neon, code: "-\n\tmessage: '#a#'\n\tcount: 1" }
        - { path: psalm-baseline.xml, code: '<MixedArgument><code>$a</code></MixedArgument>' }
        - { path: .rubocop_todo.yml, code: "Style/Not:\n  Exclude:\n    - 'a.rb'" }
        - { path: .rubocop_todo.yml, code: "# Offense count: 20\nMetrics/AbcSize:\n  Max: 40" }
        - { path: detekt-baseline.xml, code: '<ID>MagicNumber:A.kt$3</ID>' }
        - { path: lint-baseline.xml, code: '<issue id="NewApi"/>' }
        - { path: mypy-baseline.txt, code: 'a.py:0: error: Name "b" is not defined' }
        - { path: .basedpyright/baseline.json, code: '{ "files": { "a.py": [{ "code": "reportAny" }] } }' }
      no-match:
        - { path: lint-baseline.xml, code: '<issues format="6"></issues>' }
