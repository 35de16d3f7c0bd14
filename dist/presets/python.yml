# Python: ways round the type checker and the linter, and mistakes that hide errors.
exclude: [vendor, _vendor, third_party, site-packages, .venv, node_modules, '*_pb2*.{py,pyi}']

# Where a rule has both, `pattern` finds the places and `ast` says which of them count.
ratchets:
  python/bare-except:
    pattern: '\bexcept(?<=^[ \t]*except)[ \t]*:'
    ast:
      kind: except_clause
      # Cleaning up and raising again swallows nothing, if the `raise` is the block's own statement.
      not: { has: { kind: block, has: { kind: raise_statement, regex: '^raise$' } } }
    include: &python '*.{py,pyi}'
    skip: strings
    unless-contains: (?generated)
    message: It also catches Ctrl-C, `SystemExit` and every typing mistake in the block.
    suggest: Name the exceptions that you expect, or `Exception`. If you do mean everything, say `BaseException`.
    examples:
      match:
        - "try:\n  save()\nexcept:\n  pass"
        - "try:\n  save()\nexcept:\n  log()\nraise"
        - "try:\n  save()\nexcept:\n  if strict:\n    raise"
      no-match:
        - "try:\n  save()\nexcept OSError:\n  pass"
        - "try:\n  save()\nexcept:\n  undo()\n  raise"
        - "try:\n  save()\nexcept:\n  # Undo it.\n  if begun:\n    undo()\n\n  raise"
        - "try: save()\nexcept: undo(); raise"

  python/type-suppression:
    pattern: |-
      (?x) \# [ \t]* (?:
        (?:type|pyright|ty|pyrefly): [ \t]* ignore | pyre-(?:ignore|fixme|unsafe) | pytype: [ \t]* (?:disable|skip-file)
      # Switches for a whole file.
      | mypy: (?= .*? (?<![\w-]) (?: ignore[-_] | disable[-_]error | allow[-_] | no[-_](?!implicit) | (?:disallow|warn|check|strict)[\w-]*[ ]?=[ ]?[Ff]alse ) )
      | pyright: (?= [ \t]* basic\b | .*? = [ ]? (?:false|none|warning|information)\b )
      ) (?! (?<=\w)\w ) (?<! (?: [`'"] | ^[ \t]*\#.* ) \# [^#\n]* )
    include: *python
    # Tests, benchmarks, examples and one-off scripts.
    exclude:
      &aside [
        'test_*.py',
        '*_test.py',
        tests.py,
        conftest.py,
        test,
        tests,
        e2e,
        bench,
        benchmark,
        benchmarks,
        examples,
        /docs,
        /example,
        '{apps,packages}/*/example',
        '{e2e,integration,functional,acceptance}{-,_}test{,s}',
        '**/*-e2e/**',
        /demo,
        /demos,
        /.github/scripts,
        /scripts,
      ]
    skip: strings
    unless-contains: (?generated)
    message: The type checker is told to look away, so a real mistake here goes unseen.
    suggest: Mend the annotation, or narrow the value with `isinstance`.
    examples:
      match:
        - 'size = box.size  # type: ignore[attr-defined]'
        - 'run(job)  # pyright: ignore'
        - '# mypy: ignore-errors'
        - '# mypy: disable-error-code="attr-defined"'
        - '# mypy: allow-untyped-defs'
        - '# mypy: disallow-any-generics=False'
        - '# pyright: reportPrivateUsage=false'
        - '# pyright: basic'
        - '# pytype: skip-file'
      no-match:
        - 'sizes = []  # type: list[int]'
        - 'MARK = " # type: ignore"'
        - '# mypy: disallow-untyped-defs'
        - '# pyright: strict, reportPrivateUsage=true'

  python/lint-suppression:
    pattern: |-
      (?ix) \# [ \t]* (?: (?:(?:flake8|ruff):[ \t]*)? noqa | pylint:[ \t]*(?:disable|skip-file) ) \b (?<! [`'"] \# [^#\n]* )
      # A line that another rule here counts fails once.
      (?! [:=] [ ]? (?: E722 | PGH003 | T100 | bare-except ) [ \t]* (?:\#|$) )
      (?! .* \#[ ]?(?:type|pyright):[ ]?ignore ) (?<! \#[ ]?(?:type|pyright):[ ]?ignore .* )
    include: *python
    exclude: *aside
    skip: strings
    unless-contains: (?generated)
    gives-way:
      - to: python/mutable-default
        lines: '(?:noqa:\s?B006|disable=dangerous-default-value)\s*(?:#|$)'
    message: A suppression hides this warning and the next one in the same place.
    suggest: Mend what the linter reports. If the rule is wrong, ask a reviewer about changing it. List re-exports in `__all__`.
    examples:
      match:
        - 'import os  # noqa: F401'
        - '# pylint: disable=too-many-locals'
        - 'import os  # NoQA'
      no-match:
        - '# pylint: enable=too-many-locals'
        - '# Finds each `# noqa` comment.'
        - 'except:  # noqa: E722'
        - 'import yaml  # type: ignore  # noqa: F401'

  python/mutable-default:
    pattern: |-
      (?x) (?: =\[\] | =\{\} | =[ ]\[\] | =[ ]\{\} ) (?= \s*[,)] )
      (?<= \bdef [ ]+ \w+ (?:\[.{1,200}\])? \( (?: [^()] | \([^()]{0,200}\) ){1,2000} )
    ast:
      rule:
        any: [{ kind: list }, { kind: dictionary }]
        inside:
          has: { field: name, pattern: $NAME, not: { regex: '^_|cache|memo' } }
          # Only when the function changes it, and has neither rebound it nor looked into it as a cache.
          inside:
            kind: parameters
            inside:
              all:
                - has: { stopBy: end, matches: change }
                - not: { has: { stopBy: end, matches: care } }
      utils:
        change:
          any:
            - kind: attribute
              all:
                - has: { field: object, pattern: $NAME }
                - has: { field: attribute, regex: '^(?:append|extend|insert|update|setdefault)$' }
            - kind: assignment
              has: { field: left, kind: subscript, has: { field: value, pattern: $NAME } }
        care:
          any:
            - { kind: assignment, has: { field: left, pattern: $NAME } }
            - pattern: $_ in $NAME
            - pattern: $_ not in $NAME
            - kind: if_statement
              all:
                - has: { field: condition, pattern: $NAME }
                - has: { field: consequence, has: { kind: return_statement } }
    include: '*.py'
    skip: [comments, strings]
    unless-contains: (?generated)
    message: The default is made once, so what this function puts in it is still there in the next call.
    suggest: Default to `None` and make the list or dictionary inside the function.
    examples:
      match:
        - 'def add(item, items=[]): items.append(item)'
        - "def run(env: dict = {}):\n  env['CI'] = '1'"
      no-match:
        - 'def add(item): save(item, tags=[])'
        - 'def run(args=[]): return call(args)'
        - "def once(done=[]):\n  if done:\n    return\n  done.append(1)"

  python/debugger:
    pattern: |-
      (?x) \b (?= breakpoint | i?pdb | pudb | __import__ ) (?<= (?:^|[;:]) [ \t]* ) (?<! \blambda\b .{0,80} )
      # With no argument, since a debugger's own sources pass it a frame.
      (?: breakpoint | (?: i?pdb | pudb | __import__\(['"](?:i?pdb|pudb)['"]\) ) \.set_trace ) \(\)
    include: '*.py'
    skip: [comments, strings]
    unless-contains: (?generated)
    message: The program stops here and waits for a keyboard.
    suggest: Remove it.
    examples:
      match:
        - breakpoint()
        - import pdb; pdb.set_trace()
        - "import pdb\n\npdb.set_trace()"
        - "__import__('ipdb').set_trace()"
      no-match:
        - session.breakpoint()
        - '# breakpoint()'
        - pdb.set_trace(sys._getframe().f_back)
        - self.pdb.set_trace()
        - saved = pdb.set_trace
        - 'signal(SIGUSR2, lambda *args: pdb.set_trace())'
