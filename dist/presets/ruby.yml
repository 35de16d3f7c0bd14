# Ruby: ways round the linters, errors that vanish, and leftovers from debugging.
exclude: [vendor, third_party, node_modules, .bundle, '**/db/*schema.rb', '*_pb.rb']

ratchets:
  ruby/lint-suppression:
    pattern: |-
      (?x) \# [ \t]* (?: (?:rubocop|standard) [ ]*:[ ]* (?: disable | todo | (?:push|next) (?=(?:[ ]\+\S+)*[ ]-\w) )
                       | :reek:\w | steep:ignore\b(?!:end) | NOSONAR )
    include: '*.{rb,rake}'
    # Tests, benchmarks, examples and one-off scripts.
    exclude:
      &aside [
        '*_{spec,test}.rb',
        spec,
        test,
        tests,
        '**/features/{step_definitions,support}',
        benchmark,
        benchmarks,
        examples,
        '/{bench,example,demo,script,scripts}',
      ]
    skip: strings
    unless-contains: (?generated)
    gives-way:
      - to: ruby/empty-rescue
        lines: '\brescue nil\s*# rubocop:disable Style\/RescueModifier\s*(?:--|$)'
      - to: ruby/debugger
        lines: '\b(?:binding\.\w+|byebug|debugger)\s*# rubocop:disable Lint\/Debugger\s*(?:--|$)'
    message: A suppression hides this warning and the next one in the same place.
    suggest: Mend what the linter reports. If the rule is wrong, ask a reviewer about changing it.
    examples:
      match:
        - 'def total # rubocop:disable Metrics/AbcSize'
        - '# rubocop:todo Style/For'
        - '# rubocop:push +Style/For -Style/Not'
        - '# standard:disable Style/For'
        - '# :reek:FeatureEnvy'
      no-match:
        - '# rubocop:enable Metrics/AbcSize'
        - '# rubocop:push +Style/For'

  # To name the error, as in `rescue LoadError`, says that it is expected.
  ruby/empty-rescue:
    pattern: |-
      (?x) (?<=\S[ ]) rescue[ ]nil\b
      | (?<![\w.:]) rescue (?:[ ](?:StandardError|Exception))? (?:[ ]=>[ ](?!_|ignored)\w+)? (?= [ \t]*[;\n] \s* end\b )
    include: '*.rb'
    exclude: *aside
    skip: [comments, strings]
    unless-contains: (?generated)
    message: Every error vanishes, even a misspelt name, and the program goes on as if the work had been done.
    suggest: Name the errors that you expect, or say in a comment inside the block why all are harmless.
    examples:
      match: ['total = cart.total rescue nil', "begin\n  save\nrescue StandardError => e\nend"]
      no-match:
        - "begin\n  require 'pg'\nrescue LoadError\nend"
        - "begin\n  unlink\nrescue\n  # already gone\nend"

  ruby/debugger:
    pattern: |-
      (?x) (?<![\w.:@$]) binding\.(?:pry|remote_pry|pry_remote|irb|break|b)\b
      | (?:byebug|debugger) (?<= (?:^|;)[ \t]*\w+ ) (?<! \w(?:byebug|debugger) ) (?= [ \t]* (?:$|[;#]|(?:if|unless)\b) )
    include: '*.rb'
    # A console is started in the same way.
    exclude: ['/{bin,script,scripts}', examples, console.rb]
    skip: [comments, strings]
    unless-contains: (?generated)
    message: It stops the program and waits for a keyboard.
    suggest: Remove it.
    examples:
      match: [binding.pry, binding.irb, byebug, 'debugger if total.zero?']
      no-match: ['debugger = Debugger.new', 'config.debugger', "require 'byebug'", '# binding.pry']
