# C and C++: ways round the compiler's warnings, errors that vanish, and reads with no bound.
exclude:
  - '{vendor,vendored,node_modules,Pods,deps,_deps,extern,external,bundled,subprojects}'
  - '{third_party,third-party,thirdparty,ThirdParty,3rdparty}'
  - '{generated,CMakeFiles}'
  - '{*.pb.h,*.pb.cc,*.tab.c,*.tab.h,*.yy.c,moc_*.cpp,qrc_*.cpp}'

ratchets:
  cpp/lint-suppression:
    pattern: |-
      (?x) (?: \#[ \t]*pragma[ \t]+ | \b_Pragma\([ ]?" | \b__pragma\( )
        (?: (?:GCC|clang)[ ]diagnostic[ ]ignored | warning[ ]*\([ ]*(?:disable|suppress) ) \b (?<! //.* )
      | \[\[(?:gsl|clang)::suppress\b
      | (?://|/\*) [ \t]* (?: NOLINT(?!END) | NOSONAR | cppcheck-suppress\b(?!-end) )
    include: &cpp '*.{c,h,cc,cpp,cxx,hh,hpp}'
    # Tests, benchmarks and examples.
    exclude:
      &aside [
        '*[-_.]{test,tests,unittest}.{c,h,cc,cpp,cxx}',
        '*{Test,Tests}.{cc,cpp,cxx}',
        '{test,tests,Tests,unittests,fuzz}',
        '{bench,benchmark,benchmarks,examples,samples}',
        '/{example,demo,demos}',
      ]
    skip: strings
    unless-contains: (?generated)
    gives-way:
      - to: cpp/empty-catch
        lines: '\bcatch\b.*\{\s*\}\s*\/\/\s*NOLINT\(bugprone-empty-catch\)'
    message: A suppression hides this warning and every later one in its reach.
    suggest: Mend what the compiler or the linter reports. If the rule is wrong, ask a reviewer about changing it.
    examples:
      match:
        - '#pragma GCC diagnostic ignored "-Wshadow"'
        - '#  pragma warning(disable : 4996)'
        - _Pragma("clang diagnostic ignored \"-Wshadow\"")
        - { path: cart.cxx, code: // NOLINTNEXTLINE(misc-no-recursion) }
        - // cppcheck-suppress nullPointer
      no-match:
        - '#pragma GCC diagnostic pop'
        - '#pragma warning(push)'
        - // NOLINTEND(misc-no-recursion)

  # To name a narrower type and no variable says that it is expected.
  cpp/empty-catch:
    pattern: |-
      (?x) \bcatch \s* \( \s* (?: \.\.\. | (?:const[ ])? std::exception (?:[ ]const)? [ ]?& | [^()&]+ &[ ]? (?!ignored?\b|expected\b|_)\w+ )
      \s* \) \s* \{\s*\}
    include: *cpp
    exclude: *aside
    skip: [comments, strings]
    unless-contains: (?generated)
    message: The exception vanishes, and the program goes on as if the work had been done.
    suggest: Handle it, let it through, or say in a comment inside the block why it is harmless.
    examples:
      match:
        - { path: cart.cpp, code: 'try { save(); } catch (...) {}' }
        - { path: cart.hpp, code: "try { save(); } catch (const io_error& e) {\n}" }
      no-match:
        - { path: cart.cpp, code: 'try { load(); } catch (const not_found&) {}' }
        - { path: cart.cpp, code: 'try { close(); } catch (...) { /* a destructor may not throw */ }' }

  cpp/unbounded-read:
    pattern: |-
      (?x) (?<![\w.>]|(?<!std)::) (?: gets\(\w+\) (?<! \b(?!return\b)\w+[ *&]+gets\(\w+\) )
                                   | (?: scanf\( | fscanf\(\w+,[ ]? ) \s* " (?:[^"%\n]|%[^"\n])*? %s )
    include: *cpp
    exclude: *aside
    skip: [comments, strings]
    unless-contains: (?generated)
    message: Input that is longer than the buffer overwrites whatever lies behind it.
    suggest: Use `fgets`, or give a width, as in `%63s`.
    examples:
      match: [gets(name);, 'scanf("%d %s", &count, name);']
      no-match:
        ['fgets(name, sizeof name, stdin);', 'scanf("%63s", name);', port.gets(name);, 'char *gets(void);']
