# Kotlin: ways round the compiler's warnings, and errors that vanish.
exclude: [vendor, third_party, node_modules, generated, generated-sources]

ratchets:
  # Generics and multiplatform declarations often leave no way round these few.
  kotlin/lint-suppression:
    pattern: |-
      (?x) @(?:\w+:)?Suppress(?:Warnings|FBWarnings|Lint)? \(
      (?! (?: \s* "(?:UNCHECKED_CAST|unchecked|NOTHING_TO_INLINE|\w*ACTUAL\w*|EXTENSION_SHADOWED_BY_MEMBER)" ,? )+ \s* \) )
      | (?://|/\*) [ \t]* (?: ktlint-disable | noinspection | NOSONAR ) \b
    count: lines
    include: &kotlin '*.{kt,kts}'
    # These words also name packages, so they count only above a module's sources.
    exclude:
      &aside [
        '**/src/{test,it,jmh,testFixtures,*Test}',
        '*{Test,Tests,IT}.kt',
        test,
        tests,
        '/{e2e,example,examples,sample,samples,demo,benchmark,benchmarks,scripts}',
        '**/{e2e,examples,samples,benchmarks}/**/src/{main,*Main}',
        '{e2e,integration,functional,acceptance}{-,_}test{,s}',
        '**/*-{e2e,test,tests,testing,test-*,testing-*,demo,example,examples,sample,samples,benchmark,benchmarks}/**',
      ]
    skip: strings
    unless: '^[ \t]*(?:\*|//[ \t]*@)'
    unless-contains: (?generated)
    gives-way:
      - to: kotlin/print-stack-trace
        lines: '\.printStackTrace\(\)\s*\/\/\s*NOSONAR'
    message: A suppression hides this warning and every later one in its reach.
    suggest: Mend what the compiler or the linter reports. If the rule is wrong, ask a reviewer about changing it.
    examples:
      match:
        - '@Suppress("DEPRECATION")'
        - '@file:Suppress("UNCHECKED_CAST", "MagicNumber")'
        - '@SuppressLint("MissingPermission")'
        - import shop.* // ktlint-disable no-wildcard-imports
        - { path: build.gradle.kts, code: '@Suppress("UnstableApiUsage")' }
        - { path: app/src/main/java/com/example/Cart.kt, code: '@Suppress("unused")' }
      no-match:
        - '@Suppress("UNCHECKED_CAST")'
        - '// @Suppress("unused")'
        - /* ktlint-enable no-wildcard-imports */

  kotlin/empty-catch:
    pattern: '\bcatch\s*\((?!\s*(?:_|ignored?|expected|unused)\w*\s*:)[^()]*\)\s*\{\s*\}'
    include: *kotlin
    exclude: *aside
    skip: [comments, strings]
    unless-contains: (?generated)
    message: The exception vanishes, and the program goes on as if the work had been done.
    suggest: Handle it, let it through, or name it `_` if it is harmless.
    examples:
      match: "try { save() } catch (e: IOException) {\n}"
      no-match:
        - 'try { save() } catch (_: IOException) {}'
        - 'try { save() } catch (e: IOException) { /* already gone */ }'

  kotlin/print-stack-trace:
    pattern: '\.printStackTrace\(\)'
    include: *kotlin
    exclude: *aside
    skip: [comments, strings]
    unless-contains: (?generated)
    message: The trace goes round the log, where nobody looks for it.
    suggest: Log the exception, or throw it on.
    examples:
      match: e.printStackTrace()
      no-match: e.printStackTrace(writer)
