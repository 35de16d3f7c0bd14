exclude: [dist, presets, docs/example]
extends: [complexity]

ratchets:
  complexity/long-file:
    min-lines: 301
    message: A file has one job.

  complexity/long-function:
    min-lines: 81

  layers:
    layers:
      [
        src/cli,
        src/action,
        src/check,
        src/output,
        src/compare,
        src/measure,
        src/config,
        src/repo,
        src/model,
        src/support,
      ]
    max: 0
    message: The folders of src/ are the pipeline, and each builds only on the steps before it.

  pure-folders:
    imports: [/src/measure, /src/config, /src/repo]
    include: [src/compare, src/output]
    max: 0
    message: These compute and nothing else, so they import nothing that reads a disk, a repository or the network.

  tangles:
    cycles: file
    include: src
    max: 0

  lint-suppressions:
    pattern: '(?://|/\*)\s*(?:eslint-disable|@ts-(?:ignore|expect-error|nocheck))'
    include: src
    message: A suppression hides the next mistake on that line too.
    suggest: Mend what the tool reports.

  double-casts:
    text: as unknown as
    include: src
    message: It tells the compiler to believe anything.
    suggest: Narrow the value, or check it with a schema.

  processes-outside-gateways:
    text: node:child_process
    include: src
    exclude: [src/repo/git, src/measure/shell.ts, src/support/interrupts.ts]
    max: 0
    message: Only the gateways and the watcher that tidies up start processes, because they keep the token out of them.
    suggest: Use `Git` or `runShell`.

  module-mocks:
    pattern: '\bvi\.(?:mock|doMock)\('
    include: __tests__
    max: 0
    message: A mock of our own module tests the mock.
    suggest: Use a scratch repository and the stand-in for GitHub.

  bundle:
    size: dist/lib/*.js
    compress: gzip
    tolerance: 10%
    tolerance-from: base
    on-missing-base: measure
    # dist/ is committed, so the base has it already.
    base-setup: 'true'
    message: Every run of the action downloads the bundle.
