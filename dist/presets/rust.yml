# Rust: ways round the compiler's warnings, and leftovers from debugging.
exclude: [vendor, third_party, node_modules]

ratchets:
  # An `allow` inside `cfg_attr` is the usual way to share code between features and platforms.
  rust/lint-suppression:
    pattern: '#!?\[(?:allow|expect)\('
    include: '*.rs'
    skip: [comments, strings]
    unless-contains: &generated |-
      (?ix)
      # Past the leading comments, and into one that says that the file is generated.
      \A (?: \s* (?: //.*$ | /\* (?:(?!\*/)[^]){0,5000} \*/ ) ){0,50} \s*
      (?: //.{0,300}? | /\* (?:(?!\*/)[^]){0,5000}? )
      (?: (?<!`) @generated\b
        | \bthis[ ](?:file|code|module)[ ](?:is|was|has[ ]been)[ ] (?:auto\w*[ -]?)? generated\b
        | \bthis[ ]is[ ]an?[ ] (?:auto\w*[ -]?)? generated[ ](?:source[ ])?file\b
        # The rest start a sentence, so they follow neither a word nor a wrapped line.
        | \b (?=[acdfgp]) (?<! \w[ -] | .{50}\w\n[ \t*/#!]{0,8} )
          (?: (?:please[ ])? do[ ]not[ ]edit (?! [ ](?!this[ ]file|manually|directly|by[ ]hand|\w+\.\w)\w )
            | (?:(?:code|file)[ ])? (?:auto\w*[ -]?)? generated[ ] (?:automatically[ ])? (?:by|from|using|with)[ ] (?!(?:the|an?)[ ])
            | (?:auto\w*[ -]?)? generated[ ](?:file|code)\b (?![ ]\w) (?<!\#\#[ ]generated[ ]code)
            | auto-?generated (?: > | \W{0,5}$ )
          )
      )
    message: A suppression hides this warning and every later one in the same item.
    suggest: Mend what the compiler or Clippy reports, or set the lint's level under `[lints]` in Cargo.toml.
    examples:
      match: ['#[allow(dead_code)]', '#![expect(clippy::all)]']
      no-match: ['#[cfg_attr(windows, allow(unused))]', '/// #[allow(unused)]']

  rust/dbg:
    pattern: '\bdbg!\('
    include: '*.rs'
    exclude: &tests [test, tests, examples, benches, tests.rs]
    skip: [comments, strings]
    unless-contains: *generated
    message: It prints to standard error in release builds too.
    suggest: Remove it, or log the value.
    examples:
      match: let total = dbg!(price * count);
      no-match: // dbg!(total);

  rust/static-mut:
    pattern: '(?<!'')\bstatic mut \w+\s*:[^;=]*='
    include: '*.rs'
    exclude: *tests
    skip: [comments, strings]
    unless-contains: *generated
    message: Any thread can change it at any time, and two references to it are undefined behaviour.
    suggest: Use an atomic, a `Mutex` or a `OnceLock`.
    examples:
      match: 'static mut COUNT: u32 = 0;'
      no-match: ["fn leak() -> &'static mut u32 {}", 'extern "C" { static mut errno: i32; }']
