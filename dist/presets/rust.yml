# Rust: ways round the compiler's warnings, and leftovers from debugging.
exclude: [vendor, third_party, node_modules]

ratchets:
  # An `allow` inside `cfg_attr` is the usual way to share code between features and platforms.
  rust/lint-suppression:
    pattern: '#!?\[(?:allow|expect)\('
    include: '*.rs'
    # Tests, benchmarks, examples and one-off scripts.
    exclude:
      &aside [
        test,
        tests,
        tests.rs,
        e2e,
        fuzz,
        benches,
        examples,
        xtask,
        /scripts,
        /example,
        '{e2e,integration,functional,acceptance}{-,_}test{,s}',
        '**/*-e2e/**',
        /demo,
        /demos,
        /.github/scripts,
      ]
    skip: [comments, strings, tests]
    unless-contains: (?generated)
    gives-way:
      - to: rust/dbg
        lines: '\(clippy::dbg_macro\)'
    message: A suppression hides this warning and every later one in the same item.
    suggest: Mend what the compiler or Clippy reports, or set the lint's level under `[lints]` in Cargo.toml.
    examples:
      match:
        - '#[allow(dead_code)]'
        - '#![expect(clippy::all)]'
        - "#[cfg(test)]\nmod tests {\n}\n#[allow(dead_code)]"
        - "#[cfg(test)]\nmod tests;\n#[allow(dead_code)]"
      no-match:
        - '#[cfg_attr(windows, allow(unused))]'
        - '/// #[allow(unused)]'
        - "#[cfg(test)]\n#[allow(unused)]\nmod tests {}"
        - "#[cfg(test)]\nmod tests {\n    fn a() {\n    }\n    #[allow(unused)]\n    fn b() {}\n}"

  rust/dbg:
    pattern: '\bdbg!\('
    include: '*.rs'
    exclude: *aside
    skip: [comments, strings, tests]
    unless-contains: (?generated)
    message: It prints to standard error in release builds too.
    suggest: Remove it, or log the value.
    examples:
      match: let total = dbg!(price * count);
      no-match: // dbg!(total);

  rust/static-mut:
    pattern: '(?<!'')\bstatic mut \w+\s*:[^;=]*='
    include: '*.rs'
    exclude: *aside
    skip: [comments, strings, tests]
    unless-contains: (?generated)
    message: Any thread can change it at any time, and two references to it are undefined behaviour.
    suggest: Use an atomic, a `Mutex` or a `OnceLock`.
    examples:
      match: 'static mut COUNT: u32 = 0;'
      no-match: ["fn leak() -> &'static mut u32 {}", 'extern "C" { static mut errno: i32; }']
