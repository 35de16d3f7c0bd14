# PHP: ways round the analysers, errors that vanish, and leftovers from debugging.
exclude:
  [
    vendor,
    third_party,
    node_modules,
    generated,
    '**/{var,bootstrap}/cache',
    '**/storage/framework',
    '_ide_helper*.php',
  ]

ratchets:
  php/lint-suppression:
    pattern: |-
      (?x) (?://|\#|\*) [ \t]*
      (?: @phpstan-ignore | @psalm-suppress | @phan-(?:file-)?suppress | @?phpcs:(?:disable|ignore)
        | @codingStandardsIgnore(?!End) | @SuppressWarnings\( | @noinspection | NOSONAR )
    include: &php '*.php'
    # Tests, benchmarks, examples and one-off scripts.
    exclude:
      &aside [
        '*{Test,Cest}.php',
        '{test,tests,Tests}',
        benchmarks,
        examples,
        '/{spec,bench,example,demo,samples,scripts}',
      ]
    skip: strings
    unless-contains: (?generated)
    message: A suppression hides this warning and the next one in the same place.
    suggest: Mend what the linter reports. If the rule is wrong, ask a reviewer about changing it.
    examples:
      match:
        - // @phpstan-ignore-next-line
        - "/**\n * @phpstan-ignore argument.type\n */"
        - /** @psalm-suppress MixedArgument */
        - save(); // phpcs:ignore
        - // @codingStandardsIgnoreStart
        - /** @SuppressWarnings(PHPMD) */
      no-match: [// phpcs:enable, // @codingStandardsIgnoreEnd, '/** @phpstan-param list<int> $ids */']

  # To name a narrower type and no variable says that it is expected.
  php/empty-catch:
    pattern: |-
      (?x) \bcatch \s* \( \s* (?: \\?(?:Exception|Throwable) | [^()$]+ \$(?!ignored?\b|expected\b|_)\w+ ) \s* \) \s* \{\s*\}
    include: *php
    exclude: *aside
    skip: [comments, strings]
    unless-contains: (?generated)
    message: The exception vanishes, and the program goes on as if the work had been done.
    suggest: Handle it, let it through, or say in a comment inside the block why it is harmless.
    examples:
      match: ["try { save(); } catch (IOException $e) {\n}", 'try { save(); } catch (\Throwable) {}']
      no-match:
        - try { load(); } catch (NotFound) {}
        - try { save(); } catch (Exception $e) { /* already gone */ }

  # After `ob_start()`, a dump is a way to describe a value.
  php/debugger:
    pattern: |-
      (?x) (?<![\w$>:]|function[ ]) (?:dd|var_dump|xdebug_break)\( (?<! \bob_start\(\);[^{}]{0,200} ) | \bPsy\\sh\(\)
    include: *php
    exclude: [examples, '/{example,demo,samples,scripts}']
    skip: [comments, strings]
    unless-contains: (?generated)
    message: It stops the program, or prints its insides to the visitor.
    suggest: Remove it, or log the value.
    examples:
      match: [dd($cart);, \var_dump($cart);, xdebug_break();]
      no-match: [add($cart);, 'function dd($value) {}', "ob_start();\nvar_dump($cart);"]
