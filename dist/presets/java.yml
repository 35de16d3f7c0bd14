# Java: ways round the compiler's warnings, and errors that vanish.
exclude: [vendor, third_party, node_modules, generated, generated-sources]

ratchets:
  # Generics often leave no way round `unchecked` and `rawtypes`, and `serial` hides no mistake.
  java/lint-suppression:
    pattern: |-
      (?x) @(?:java\.lang\.)?Suppress(?:Warnings|FBWarnings|Lint) \s* \(
      (?! (?:\s*value\s*=)? [\s{]* (?: "(?:unchecked|rawtypes|serial)" [\s,]* )+ [\s}]* \) )
      | (?://|/\*) [ \t]* (?: NOSONAR | NOPMD | CHECKSTYLE[:.][ ]?OFF | noinspection ) \b
    count: lines
    include: &java '*.java'
    # These words also name packages, so they count only above a module's sources.
    exclude:
      &aside [
        '**/src/{test,it,jmh,testFixtures,*Test}',
        '*{Test,Tests,IT}.java',
        test,
        tests,
        '/{e2e,example,examples,samples,demo,benchmarks,scripts}',
        '**/{e2e,examples,samples,benchmarks}/**/src/main',
        '{e2e,integration,functional,acceptance}{-,_}test{,s}',
        '**/*-e2e/**',
        '*-{test,tests,demo,example,examples,samples,benchmark,benchmarks}/',
      ]
    skip: strings
    unless: '^[ \t]*(?:\*|//[ \t]*@)'
    unless-contains: (?generated)
    gives-way:
      - to: java/print-stack-trace
        lines: '\.printStackTrace\(\);\s*\/\/\s*NO(?:PMD|SONAR)'
    message: A suppression hides this warning and every later one in the same declaration.
    suggest: Mend what the compiler or the linter reports. If the rule is wrong, ask a reviewer about changing it.
    examples:
      match:
        - '@SuppressWarnings("deprecation")'
        - '@SuppressWarnings({"unchecked", "NullAway"})'
        - 'run(); // NOSONAR'
        - '@java.lang.SuppressWarnings ("all")'
        - { path: src/main/java/org/shop/samples/A.java, code: '@SuppressWarnings("all")' }
      no-match:
        - '@SuppressWarnings("unchecked")'
        - '@SuppressWarnings({"unchecked", "rawtypes"})'
        - '@SuppressWarnings(value = "unchecked")'
        - '// @SuppressWarnings("all")'

  java/empty-catch:
    pattern: '\bcatch\s*\((?![^()]*\b(?:ignored?|expected|unused|_)\s*\))[^()]*\)\s*\{\s*\}'
    include: *java
    exclude: *aside
    skip: [comments, strings]
    unless-contains: (?generated)
    message: The exception vanishes, and the program goes on as if the work had been done.
    suggest: Handle it, let it through, or name it `ignored` if it is harmless.
    examples:
      match: "try { save(); } catch (IOException e) {\n}"
      no-match:
        - try { save(); } catch (IOException ignored) {}
        - try { save(); } catch (IOException e) { /* already gone */ }

  java/print-stack-trace:
    pattern: '\.printStackTrace\(\)'
    include: *java
    exclude: *aside
    skip: [comments, strings]
    unless-contains: (?generated)
    message: The trace goes round the log, where nobody looks for it.
    suggest: Log the exception, or throw it on.
    examples:
      match: e.printStackTrace();
      no-match: e.printStackTrace(writer);
