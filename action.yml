name: Ratchet Action
description: Lets a code base only get better. Counts patterns, reads reports, and fails the change that makes them worse.
branding:
  icon: trending-down
  color: green

inputs:
  token:
    description: The token that reads and writes commit statuses.
    default: ${{ github.token }}
  config:
    description: The configuration file. Without it, `ratchet.yml` or `ratchet.yaml`, in the root or in `.github/`.
  only:
    description: Names of the ratchets to run, separated by commas or lines. No overall status is posted then.
  base:
    description: A branch or commit to compare with, in place of the one that the event implies.
  working-directory:
    description: The folder of the checkout. Paths in the configuration stay relative to the repository's root.
  context:
    description: The prefix of the commit statuses. It overrides `context` in the configuration.
  statuses:
    description: '`false` posts no commit statuses.'
    default: 'true'
  comment:
    description: '`true` keeps one comment on the pull request up to date. It needs `pull-requests: write`.'
    default: 'false'
  fail:
    description: '`false` keeps the step green when a ratchet fails. An error still turns it red.'
    default: 'true'
  name:
    description: The name of one stat to follow with no configuration file. Only that stat runs.
  file:
    description: The file that holds the stat.
  capture:
    description: A regular expression whose one group is the stat. Without it the file must be one number.
  goal:
    description: The way the stat may move, `decrease` or `increase`. Without it the stat is only shown.

outputs:
  outcome:
    description: '`pass`, `fail` or `error`.'
  results:
    description: The results as JSON, without findings.
  results-file:
    description: The path of a JSON file with the results and all findings, outside the work tree.

runs:
  using: node24
  main: dist/index.js
