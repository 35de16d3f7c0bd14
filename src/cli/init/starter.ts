import { yamlText } from '../../config/yaml-text.js'
import type { Inherited } from '../add/addition.js'

export const ACTION = 'org/ratchet-action'
const SCHEMA_URL = `https://raw.githubusercontent.com/${ACTION}/v1/ratchet.schema.json`

/** The start of every configuration that a command creates. */
export function configHeading(presets: readonly Inherited[]): string {
  const inherited =
    presets.length === 0
      ? ''
      : `# Ready-made rules. To switch one off, write "NAME: false" under "ratchets".\n${yamlText({ extends: presets })}\n\n`
  return `# yaml-language-server: $schema=${SCHEMA_URL}
# A ratchet is a number that may only get better. What is there today passes; a change that adds to it fails.

${inherited}ratchets:
`
}

/** A ratchet as `init` writes it, under its comment. */
export interface Entry {
  name: string
  comment: string
  /** False switches a preset's rule off. */
  keys: object | false
}

function entryText({ name, comment, keys }: Entry, prefix: string): string {
  return `  # ${comment}\n${yamlText({ [name]: keys }).replace(/^/gm, prefix)}\n\n`
}

/** `ready` are written as comments, for the user to switch on. */
export function starterConfig(
  presets: readonly Inherited[],
  set: readonly Entry[] = [],
  ready: readonly Entry[] = [],
): string {
  const entries = [
    ...set.map((entry) => entryText(entry, '  ')),
    ...ready.map((entry) => entryText(entry, '  # ')),
  ]
  return `${configHeading(presets)}${entries.join('')}  # Your own rules go here, by hand or with "ratchet add". For example:
  #
  # legacy-fetch:
  #   text: legacyFetch(
  #   include: src
  #   message: Use apiFetch, which retries.
`
}

export function starterWorkflow(trunks: readonly string[], writesNotes: boolean): string {
  return `name: Ratchet

on:
  pull_request:
    # An excuse can be a label or a line in the description, so those start a run too.
    types: [opened, synchronize, reopened, edited, labeled, unlabeled]
  merge_group:
  push:
    branches: ${yamlText(trunks.map((trunk) => trunk.replace(/[+!]/g, '\\$&')))}

${permissionsAndJob('ratchets', writesNotes)}`
}

export function renewalWorkflow(): string {
  return `name: Renew ratchet values

# Build ratchets keep their values in commit statuses, which expire. A weekly run renews them.
# GitHub switches off an idle repository's scheduled workflows, so this is not part of the required one.
# Give it the same build steps as that one.
on:
  schedule:
    - cron: '17 5 * * 1'
  workflow_dispatch:

${permissionsAndJob('renew', false)}`
}

function permissionsAndJob(job: string, writesNotes: boolean): string {
  return `permissions:
  contents: ${writesNotes ? 'write # for the git notes' : 'read'}
  statuses: write
  pull-requests: read

jobs:
  ${job}:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: ${ACTION}@v1
`
}
