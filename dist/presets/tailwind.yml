# Tailwind CSS: colours that do not follow the theme. Each rule is enforced only where the code follows its convention.
exclude:
  [
    node_modules,
    vendor,
    dist,
    .next,
    '*.{min,gen,generated}.*',
    '*.{test,spec,stories}.*',
    __tests__,
    /examples,
    '{apps,packages}/*/examples',
    e2e,
  ]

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
    unless-contains: (?generated|minified)
    convention:
      <<: &colours
        sampled: files with colours
        # A colour of the palette, or a token.
        shows-in: |-
          (?x) (?<![\w/.-]) (?:bg|text|border|ring|fill|stroke) -
          (?: (?:white|black|[a-z]+-[1-9]\d?0) (?![\w-])
            | (?:[a-z]+-)* (?:background|foreground|primary|secondary|muted|accent|card|surface|default|subtle|emphasis|content|destructive|danger|brand|border) \b (?!-\d)
          )
        # Modules that are no components would crowd out the files that hold classes.
        seldom-in: '*.{js,ts}'
      sign: have a "dark:" class
      pattern: '\bdark:(?:[\w-]+:)*(?:bg|text|border)-'
      share: 0.25
      second-to: tailwind/theme-token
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
    unless-contains: (?generated|minified)
    convention:
      <<: *colours
      sign: use mostly theme tokens
      # Each team names its own tokens, but nearly always with one of these words.
      pattern: |-
        (?x) (?<![\w/.-]) (?:bg|text|border|ring|fill|stroke) - (?:[a-z]+-)*
        (?:background|foreground|primary|secondary|muted|accent|card|surface|default|subtle|emphasis|content|destructive|danger|brand|border) \b (?!-\d)
      outnumbers: '(?<![\w/.-])(?:bg|text|border|ring|fill|stroke)-(?:white|black|[a-z]+-[1-9]\d?0)(?![\w-])'
      share: 0.5
    message: A raw colour is left behind when the theme changes.
    suggest: Use a token that names its purpose, such as `bg-background` or `text-muted-foreground`.
    examples:
      match: ['<p className="text-gray-500" />', '<p className="hover:bg-[#1a2b3c]" />']
      no-match: ['<p className="bg-background text-[13px]" />', '<p className="bg-[hsl(var(--card))]" />']
