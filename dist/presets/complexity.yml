# Long files in eleven languages, and long functions and deep nesting in those that have a grammar.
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
    '*.{min,gen,generated,pb}.*',
    '*_pb2*.py',
    '*.d.ts',
    third-party,
    thirdparty,
    ThirdParty,
    3rdparty,
    Vendor,
    Pods,
    Carthage,
    /deps,
    /extern,
    /external,
    '**/db/*schema.rb',
    '*_pb.rb',
    '*.{Designer,designer,g,g.i,Generated}.cs',
    '*ModelSnapshot.cs',
    '_ide_helper*.php',
    '{moc,qrc}_*.cpp',
    '*.{tab,yy,pb-c}.{c,h}',
  ]

# A kind of node that a language lacks matches nothing there, so one list serves them all.
ratchets:
  complexity/long-file:
    files: &code
      - &parsed '*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,py,go,rs,java,rb,rake,php,phtml,cs}'
      - '*.{kt,kts,swift,c,h,cc,cpp,cxx,hh,hpp,hxx}'
    min-lines: 1001
    skip: [comments, tests]
    count: excess
    # A suite of tests is a list, and grows with what it covers.
    exclude:
      &aside [
        '*.{test,spec,test-d,stories,e2e,e2e-spec,cy,bench,benchmark}.*',
        '*_test.*',
        'test_*.py',
        conftest.py,
        tests.rs,
        '*{Test,Tests}.{java,kt,cs,php,swift,cpp}',
        '*IT.{java,kt}',
        '*_spec.rb',
        '**/spec/**/*.{rb,php}',
        '*{_unittest,_tests,-test}.{c,cc,cpp,cxx}',
        'test_*.{rb,c,cc,cpp,cxx}',
        '**/*{Tests,.Test,.Specs,.Benchmarks}/**/*.{cs,php,swift,h}',
        '**/src/{*Test,testFixtures}/**/*.kt',
        '**/db/migrate/*.rb',
        '**/Migrations/**/*.{cs,php}',
        test,
        tests,
        __tests__,
        __mocks__,
        fixtures,
        __fixtures__,
        e2e,
        cypress,
        playwright,
        bench,
        benches,
        benchmark,
        benchmarks,
        examples,
        __benchmarks__,
        /example,
        '{apps,packages}/*/example',
        '{e2e,integration,functional,acceptance}{-,_}test{,s}',
        '**/*-e2e/**',
        /demo,
        /demos,
        /.github/scripts,
        migrations,
        /scripts,
        '{apps,packages}/*/scripts',
      ]
    unless-contains: (?generated|minified)
    message: A long file has many jobs, and every change to one of them meets the others.
    suggest: Put the new code in a file of its own, or move out as much as you add.
    examples:
      no-match: const short = true

  complexity/long-function:
    ast:
      rule: { matches: function }
      utils:
        # Left to `react/long-component`, where that is in use.
        in-component:
          has: { stopBy: end, any: [{ kind: jsx_element }, { kind: jsx_self_closing_element }] }
          any:
            - matches: capitalised
            - inside: { stopBy: end, matches: capitalised }
            - { inside: { kind: export_statement }, not: { kind: function_declaration } }
        capitalised:
          any: [{ kind: function_declaration }, { kind: function_expression }, { kind: variable_declarator }]
          has: { field: name, regex: '^[A-Z]' }
        function: &function
          any:
            - kind: function_declaration
            - kind: function_expression
            - kind: generator_function_declaration
            - kind: generator_function
            - kind: arrow_function
            - kind: method_definition
            - kind: function_definition
            - kind: method_declaration
            - kind: constructor_declaration
            - kind: lambda_expression
            - kind: func_literal
            - kind: function_item
            - kind: closure_expression
            - kind: method
            - kind: singleton_method
            - { kind: lambda, has: { any: [{ kind: block }, { kind: do_block }] } }
            - kind: anonymous_function
            - kind: local_function_statement
            - kind: anonymous_method_expression
            - kind: accessor_declaration
            - kind: operator_declaration
            - kind: conversion_operator_declaration
            - kind: destructor_declaration
    min-lines: 101
    count: excess
    # With the languages that have no grammar, so that one rule tells of them.
    include: *code
    skip: tests
    exclude: *aside
    unless-contains: (?generated|minified)
    gives-way:
      - to: react/long-component
        nodes: in-component
    message: A long function is hard to hold in the head, and to test in part.
    suggest: Move a step that can be named into a function of its own.
    examples:
      match: "function load() {\
        \n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\
        \n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\
        }"
      no-match: function load() {}

  complexity/deep-nesting:
    ast:
      rule:
        matches: level
        inside:
          stopBy: &edge { matches: function }
          matches: level
          inside:
            stopBy: *edge
            matches: level
            inside: { stopBy: *edge, matches: level, inside: { stopBy: *edge, matches: level } }
      utils:
        function: *function
        level:
          any:
            - kind: if_statement
            - kind: for_statement
            - kind: for_in_statement
            - kind: enhanced_for_statement
            - kind: while_statement
            - kind: do_statement
            - kind: switch_statement
            - kind: switch_expression
            - kind: match_statement
            - kind: expression_switch_statement
            - kind: type_switch_statement
            - kind: select_statement
            - kind: if_expression
            - kind: for_expression
            - kind: while_expression
            - kind: loop_expression
            - kind: match_expression
            - kind: foreach_statement
            # Ruby's. Only its method tells that a block is a loop.
            - kind: do_block
              inside: { has: { field: method, regex: '^(?:each\w*|times|loop|upto|downto)$' } }
            - kind: if
            - kind: unless
            - kind: while
            - kind: until
            - kind: for
            - kind: case
            - kind: case_match
          # An `else if` is on the level of its `if`.
          not:
            all:
              - any: [{ kind: if_statement }, { kind: if_expression }]
              - any:
                  [{ inside: { kind: else_clause } }, { inside: { kind: if_statement, field: alternative } }]
    include: *parsed
    skip: tests
    exclude: *aside
    unless-contains: (?generated|minified)
    message: Five levels deep, a reader has to keep four conditions in mind to follow one line.
    suggest: Return or continue early, or move the inner levels into a function.
    examples:
      match:
        - for (a of b) { if (a) { while (c) { if (d) { if (e) run() } } } }
        - { path: a.py, code: "for a in b:\n if a:\n  while c:\n   if d:\n    if e: run()" }
        - { path: a.go, code: 'func f() { for { if a { switch { case b: for { if c {} } } } } }' }
        - { path: a.rs, code: 'fn f() { loop { if a { match b { _ => while c { if d {} } } } } }' }
        - {
            path: A.java,
            code: 'class A { void f() { for (B b : c) if (a) while (d) if (e) if (g) run(); } }',
          }
        - {
            path: a.rb,
            code: "if a\n unless b\n  c.each do |d|\n   case d\n   when 1\n    if e then f end\nend end end end",
          }
        - { path: a.php, code: '<?php foreach ($a as $b) if ($b) while ($c) if ($d) if ($e) run();' }
        - {
            path: A.cs,
            code: 'class A { void F() { foreach (var b in c) if (a) while (d) if (e) if (g) Run(); } }',
          }
      no-match:
        - { path: a.rb, code: "if a\nelsif b\nelsif c\nelsif d\nelsif e\nend" }
        - {
            path: a.php,
            code: '<?php if ($a) {} else if ($b) {} else if ($c) {} elseif ($d) {} else if ($e) {} else if ($f) {}',
          }
        - {
            path: A.cs,
            code: 'class A { void F() { if (a) {} else if (b) {} else if (c) {} else if (d) {} else if (e) {} } }',
          }
        - if (a) {} else if (b) {} else if (c) {} else if (d) {} else if (e) {}
        - if (a) { if (b) { if (c) { run(() => { if (d) { if (e) stop() } }) } } }
        - { path: a.go, code: 'func f() { if a {} else if b {} else if c {} else if d {} else if e {} }' }
        - { path: a.rs, code: 'fn f() { if a {} else if b {} else if c {} else if d {} else if e {} }' }
