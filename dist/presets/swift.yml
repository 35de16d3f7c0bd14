# Swift: ways round the linters, errors that vanish, and leftovers from debugging.
exclude:
  [
    Pods,
    Carthage,
    .build,
    DerivedData,
    vendor,
    Vendor,
    ThirdParty,
    node_modules,
    Generated,
    '*.{generated,pb,grpc}.swift',
  ]

ratchets:
  swift/lint-suppression:
    pattern: '(?://|/\*)[ \t]*(?:swiftlint:disable|swift-format-ignore|periphery:ignore|NOSONAR)\b'
    include: &swift '*.swift'
    # Tests, benchmarks and examples.
    exclude:
      &aside [
        '*{Test,Tests}.swift',
        '**/*{Tests,TestHelpers,TestSupport,TestUtils}/**',
        '{test,tests,Benchmarks,Examples,examples}',
        '/{Example,Demo,Samples,Scripts,scripts}',
        '**/*.playground/**',
      ]
    skip: strings
    unless-contains: (?generated)
    message: A suppression hides this warning and the next one in the same place.
    suggest: Mend what the linter reports. If the rule is wrong, ask a reviewer about changing it.
    examples:
      match:
        [
          '// swiftlint:disable:next force_cast',
          '// swift-format-ignore: NeverForceUnwrap',
          '// periphery:ignore',
        ]
      no-match: ['// swiftlint:enable force_cast', "// swiftlint:disable all\n// Generated using SwiftGen"]

  # To name the error, as in `catch is CancellationError`, says that it is expected.
  swift/empty-catch:
    pattern: '(?<![\w.])catch(?: let \w+| _)?\s*\{\s*\}'
    include: *swift
    exclude: *aside
    skip: [comments, strings]
    unless-contains: (?generated)
    message: The error vanishes, and the program goes on as if the work had been done.
    suggest: Handle it, let it through, or say in a comment inside the block why it is harmless.
    examples:
      match: ['do { try save() } catch {}', "do { try save() } catch let error {\n}"]
      no-match:
        - do { try await save() } catch is CancellationError {}
        - do { try remove() } catch { /* already gone */ }

  # Behind a condition, it is a feature for those who ask for it.
  swift/debugger:
    pattern: |-
      (?x) (?: \braise\(SIGTRAP\) | \.breakpointOnError\(\) | \._printChanges\(\) ) (?<! \bif\b.* \s* .* )
    include: *swift
    skip: [comments, strings]
    unless-contains: (?generated)
    message: It stops the program or fills its log, in release builds too.
    suggest: Remove it, and set a breakpoint in the debugger.
    examples:
      match: [raise(SIGTRAP), let _ = Self._printChanges(), cart.breakpointOnError()]
      no-match: "#if DEBUG\nlet _ = Self._printChanges()\n#endif"
