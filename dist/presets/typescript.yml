# TypeScript and JavaScript: ways round the compiler and the linter.
exclude: [node_modules, vendor, third_party, dist, .yarn, __generated__, '*.{min,gen,generated}.*']

# Where a rule has both, `pattern` finds the places and `ast` says which of them count.
ratchets:
  typescript/any:
    pattern: |-
      (?x) \bany\b
      (?<= (?: [:<,|&=>(\[{?/] | \.\.\. | \b(?:as|satisfies|extends|is|keyof|readonly|in) | //.*\n ) \s* any )
      (?! [ \t]* [(.] | [ \t]+ (?!(?:as|satisfies|extends|in|instanceof)\b) \w )
    ast:
      # With none of these a file has no idiom and no variable called `any`, and need not be parsed.
      if-contains: |-
        (?x) \bextends\b | \.\.\. [\w$]+ \s* : [^,)]{0,40} \bany\b
        | \bany\b (?<! (?: \bas[ ] | :[ ] | \w< | <string,[ ] | [^.]\. ) any )
        | \b(?:import|export|type|const|let|var) [\w\s,$]{0,80} \{ [^}]{0,2000} \bany\b | \(\s*\{ [^}]{0,2000} :[ ]any\b
      rule:
        any: [{ kind: predefined_type }, { kind: identifier, inside: { matches: tagged, stopBy: end } }]
        not:
          any:
            # <T extends Task<any>>
            - inside: { kind: constraint, stopBy: end }
            # T extends Map<any, infer V> ? V : never
            - inside: { kind: conditional_type, field: right, stopBy: end }
            # keyof any
            - inside: { kind: index_type_query }
            # (...args: any[]) => any
            - inside: { matches: any-arguments, stopBy: { kind: required_parameter } }
            - inside:
                { matches: signature, has: { kind: formal_parameters, has: { matches: any-arguments } } }
      utils:
        # The grammar takes sql<any>`…` for two comparisons.
        tagged:
          kind: binary_expression
          all:
            - has: { field: right, kind: template_string }
            - has: { field: operator, regex: '^>' }
        signature:
          any:
            - kind: function_type
            - kind: constructor_type
            - kind: call_signature
            - kind: construct_signature
        any-arguments:
          kind: required_parameter
          all:
            - has: { kind: rest_pattern }
            - has:
                kind: type_annotation
                has: { regex: '^(?:(?:readonly )?any(?:\[\])?|(?:Readonly)?Array<any>)$' }
          inside: { inside: { matches: signature } }
    include: &typed '*.{ts,tsx,mts,cts,vue,svelte,astro}'
    # Tests, benchmarks, examples and one-off scripts.
    exclude:
      &aside [
        '*.{test,spec,test-d,stories,e2e,e2e-spec,cy,bench,benchmark}.*',
        '*_test.*',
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
        /scripts,
        '{apps,packages}/*/scripts',
      ]
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    message: Nothing that passes through `any` is checked, and it spreads to whatever touches it.
    suggest: Name the type, or use `unknown` and narrow it.
    examples:
      match:
        - 'function load(data: any) {}'
        - const id = (user as any).id
        - 'let rows: Map<string, any>'
        - 'const Page: React.FC<any> = () => null'
        - 'let reply: AxiosResponse<any>'
        - class A extends React.Component<any, any> {}
        - interface A<T extends Id> extends B<any> {}
        - useRef<any | null>(null)
        - axios.get<Foo, any>(u)
        - x as any ?? 1
        - 'c ? x as any : y'
        - x as any satisfies Foo
        - 'let pair: [string, any]'
        - type Pair = [any, string]
        - type Z<T> = any
        - 'let a: Record<keyof Foo<T>, any>'
        - function f<T = any>() {}
        - 'function f<T extends Id>(a: any) {}'
        - 'function log(...args: any[]) {}'
        - 'type A<T> = T extends Id ? any : never'
        - "// It extends the base\nlet a: any"
        - { path: a.vue, code: "<script setup lang=\"ts\">\nlet a: any\n</script>" }
        - { path: a.svelte, code: "<script lang=\"ts\">\nlet a: any\n</script>" }
        - { path: a.astro, code: "---\nlet a: any\n---" }
        - 'let rows: Record<any, any>'
        - 'let reply: AxiosResponse<any, any>'
        - useQuery<any, any>(key)
        - 'function cancel(task: Task<any>) {}'
        - "const word = 'extends '; let a: any"
        - { path: a.svelte, code: '<p>{(user as any).name}</p>' }
        - const rows = await db.sql<Array<Row | any>>`SELECT 1`
        - const rows = await db.sql<Map<Id, any>>`SELECT 1`
        - const rows = await db.sql<readonly any[]>`SELECT 1`
        # The grammar cannot read this line.
        - 'let a: Row | any @@ = ) 1'
      no-match:
        - '// takes: any'
        - Promise.any(tasks)
        - 'type Call = (...args: any[]) => any'
        - const some = all || any
        - const some = all && any
        - pick(all, any)
        - const both = [all, any]
        - const found = any
        - 'const modes = { all: 1, any: 2 }'
        - import { all, some as any } from './sets'
        - 'function f<T extends Task<Id, any>>(task: T) {}'
        - 'type Item<T> = T extends Map<any, infer V> ? V : never'
        - { path: a.vue, code: '<template><p>Size: any</p></template>' }
        - { path: a.vue, code: '<template><p>Sizes: any, or none</p></template>' }
        - { path: a.vue, code: "<script lang=\"ts\">\nlet a: keyof any\n</script>" }
        - 'const any = 1, filter = { mode: any }'
        - 'const { mode: any } = filter'
        - 'type Key = keyof any'
        - 'interface Creator { (...args: any[]): Action }'

  typescript/double-cast:
    pattern: |-
      (?x) \bas \s+ unknown (?: (?: [\s)!] | /\*.*?\*/ )+ as\b | (?= \s*\) ) (?<= >\s*\( [^;]{0,200} ) )
      | <unknown> (?<= [>(] \s* <unknown> )
    ast:
      if-contains: 'unknown\s*\)|<unknown>'
      rule:
        kind: predefined_type
        any:
          [{ inside: { matches: recast } }, { inside: { kind: type_arguments, inside: { matches: recast } } }]
      utils:
        cast: { any: [{ kind: as_expression }, { kind: type_assertion }] }
        wrapper: { any: [{ kind: parenthesized_expression }, { kind: non_null_expression }] }
        recast:
          matches: cast
          inside: { matches: cast, stopBy: { not: { matches: wrapper } } }
    include: *typed
    exclude: *aside
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    message: A cast through `unknown` makes the compiler accept a type that it knows does not fit.
    suggest: Mend the types, or check the value at run time.
    examples:
      match:
        - const user = row as unknown as User
        - const user = (row as unknown) as User
        - const user = <User>(<unknown>row)
        - const user = (<unknown>row) as User
        - const user = <User>(row as unknown)
        - const user = (row as unknown)! as User
        - const user = row as unknown /* checked */ as User
      no-match:
        - const data = JSON.parse(text) as unknown
        - const user = check(row as unknown) as User
        - const user = check<User>(row as unknown)
        - check(<unknown>row)

  typescript/type-suppression:
    pattern: '(?://|/\*)[/* \t]{0,40}@ts-(?:ignore|nocheck|expect-error|strict-ignore)\b(?<!^[ \t]*\*.*)'
    include: &scripts '*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,vue,svelte,astro}'
    exclude: *aside
    skip: strings
    unless-contains: (?generated|minified)
    message: The compiler is told to look away, so a real mistake here goes unseen.
    suggest: Mend the type error.
    examples:
      match: ['// @ts-ignore', '/* @ts-nocheck */', '// @ts-expect-error', '// @ts-strict-ignore']
      no-match: ['const directive = "// @ts-ignore"', "/**\n * // @ts-expect-error\n */"]

  # Tests use @ts-expect-error to assert that something does not compile.
  typescript/type-suppression-in-test:
    pattern: '(?://|/\*)[/* \t]{0,40}@ts-(?:ignore|nocheck)\b(?<!^[ \t]*\*.*)'
    include:
      - '*.{test,spec,test-d,stories}.{ts,tsx,mts,cts,js,jsx,mjs,cjs}'
      - '**/{test,tests,__tests__,__mocks__}/**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}'
    skip: strings
    unless-contains: (?generated|minified)
    severity: warning
    message: The test goes on compiling when the code that it calls changes shape.
    suggest: Mend the type error, or assert it with `@ts-expect-error`.
    examples:
      match: // @ts-ignore
      no-match: // @ts-expect-error

  typescript/lint-suppression:
    pattern: |-
      (?x) (?://|/\*|<!--) \s* (?: (?:es|ox)lint-disable | tslint:disable | (?:biome|deno-lint)-ignore(?!-end) ) \b
      # What these hide from the linter is left to the other rules here, so that it fails once.
      (?! [\w-]* [ \t]+ (?: [@\w/-]* (?: no-explicit-any | ban-ts-comment | no-debugger | noExplicitAny | noTsIgnore | noDebugger ) [ \t,]* )+
          (?: $ | \*/ | -- | : ) )
    include: *scripts
    exclude: *aside
    skip: strings
    unless-contains: (?generated|minified)
    gives-way:
      - to: nextjs/img-element
        lines: '-line\s+@next\/next\/no-img-element\s*(?:$|\*\/|--)'
      - to: shortcuts/empty-catch
        lines: '\bcatch\b.*\{\s*\}.*-line\s+no-empty\s*(?:$|\*\/|--)'
    message: A suppression hides this warning and the next one in the same place.
    suggest: Mend what the linter reports. If the rule is wrong, ask a reviewer about changing it.
    examples:
      match:
        - // eslint-disable-next-line no-console
        - /* eslint-disable */
        - // eslint-disable-next-line @typescript-eslint/no-explicit-any, no-console
      no-match:
        - /* eslint-enable */
        - "// @generated\n/* eslint-disable */"
        - // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the library wants it
        - '// biome-ignore lint/suspicious/noExplicitAny: the library wants it'

  typescript/debugger:
    pattern: '\bdebugger(?<=(?:^|[;{)])[ \t]*debugger)(?=[ \t]*(?:[;}]|//|$))'
    include: *scripts
    skip: [comments, strings]
    unless-contains: (?generated|minified)
    message: It stops the program for anyone who has the developer tools open.
    suggest: Remove it, and set a breakpoint in the debugger.
    examples:
      match: ['debugger', 'if (broken) debugger;']
      no-match: ['session.debugger;', '// debugger']
