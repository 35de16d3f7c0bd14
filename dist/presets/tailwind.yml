# Tailwind CSS: colours that do not follow the theme. Switch off the rule that does not fit how you theme.
exclude: [node_modules, vendor, dist, .next, '*.{min,gen,generated}.*', '*.{test,spec,stories}.*', __tests__]

ratchets:
  # Strong colours, and white text on them, work on a light page and a dark one.
  tailwind/dark-mode:
    pattern: |-
      (?x) (?<![\w:/.-]) (?!text-white) (bg|text|border) -
      (?: white | black | (?:slate|gray|zinc|neutral|stone)-\d{2,3}
        | (?:red|orange|amber|yellow|lime|green|emerald|teal|cyan|sky|blue|indigo|violet|purple|fuchsia|pink|rose)-(?:50|[1289]00|950)
      ) (?![\w/-])
      # The partner is on the same line, in the same string, or in the same list of strings, as in `cn(…)`.
      (?!  (?: .{0,500} | (?: [^"'`] | ["'`] \s* (?:[,+]|&&) [^"'`:;<>(){}]{0,100} ["'`] ){0,500} ) \bdark:\1- )
      (?<! \bdark:\1- (?: .{0,500} | (?: [^"'`] | ["'`] \s* (?:[,+]|&&) [^"'`:;<>(){}]{0,100} ["'`] ){0,500} ) )
    include: &markup '*.{tsx,jsx,ts,js,vue,svelte,astro,html}'
    skip: comments
    unless-contains: &generated |-
      (?ix)
      # Past the leading comments, and into one that says that the file is generated.
      \A (?: \s* (?: //.*$
                   | /\* (?:(?!\*/)[^]){0,5000} \*/
                   | \#!.*$ | ["']use[ ]\w+["'];?
                   | <!-- (?:(?!-->)[^]){0,5000} -->
                   | <script\b[^>]{0,200}> | ---$ | <!doctype[ ]html> ) ){0,50} \s*
      (?: //.{0,300}? | /\* (?:(?!\*/)[^]){0,5000}? | <!-- (?:(?!-->)[^]){0,5000}? )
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
      # Or minified.
      | \A (?:.*\n){0,15}? .{2000}
    message: The colour stays the same in dark mode, where it glares or cannot be read.
    suggest: Add a `dark:` class for the same property, or use a theme token.
    examples:
      match:
        - <p className="bg-white" />
        - <p className="bg-white text-gray-900 dark:bg-black" />
        - "cn(\"bg-white\", a)\ncn(\"dark:bg-black\")"
        - "const looks = {\n  a: \"bg-white\",\n  b: \"dark:bg-black\",\n}"
      no-match:
        - <p className="bg-white dark:bg-gray-900" />
        - <p className="bg-card text-sm" />
        - "cn(\"bg-white text-gray-900\",\n  \"dark:bg-gray-900 dark:text-white\")"
        - "cn(\"dark:bg-black\",\n  open && \"shadow\",\n  \"bg-white\")"

  tailwind/theme-token:
    pattern: |-
      (?x) (?<![\w/.-]) (?:bg|text|border|ring|fill|stroke) -
      (?: (?:white|black) (?![\w/-])
        | (?:slate|gray|zinc|neutral|stone|red|orange|amber|yellow|lime|green|emerald|teal|cyan|sky|blue|indigo|violet|purple|fuchsia|pink|rose)-\d{2,3}\b
        | \[ (?: \#[\da-fA-F]{3,8} | (?:rgb|hsl|oklch)a?\(\d[^\]]* ) \]
      )
    count: lines
    include: *markup
    skip: comments
    unless-contains: *generated
    message: A raw colour is left behind when the theme changes.
    suggest: Use a token that names its purpose, such as `bg-background` or `text-muted-foreground`.
    examples:
      match: ['<p className="text-gray-500" />', '<p className="hover:bg-[#1a2b3c]" />']
      no-match: ['<p className="bg-background text-[13px]" />', '<p className="bg-[hsl(var(--card))]" />']
