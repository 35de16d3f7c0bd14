import { Conventions } from '../../check/conventions.js'
import { unguardedLanguages } from '../../config/languages.js'
import { configFrom, singleConfig } from '../../config/load.js'
import { selectionOf } from '../../measure/tree/selection.js'
import { isTree, type TreeRatchet } from '../../model/ratchet.js'
import { aligned } from '../../output/paragraphs.js'
import { attempt, Problem } from '../../support/problem.js'
import { createFile } from '../../support/save-file.js'
import { branchOf } from '../history/branch.js'
import { surveyOf } from '../project/job.js'
import type { Project } from '../project/project.js'
import { measured, withProgress } from '../screen.js'
import { fittingPresets, inventoryOf, presetText } from './fitting-presets.js'
import { CHANGES, habits, redWithout, type Replay, replay, timesFailed } from './replay.js'
import { type Entry, starterConfig } from './starter.js'
import { toolRatchets } from './tool-ratchets.js'
import { CONFIG } from './workflows.js'

/** Counting and replaying together. */
const PATIENCE_MILLISECONDS = 22_000

/** Writes a configuration that fits the project and its team's habits. Returns paragraphs that say what it chose, and why. */
export async function writeConfig(project: Project): Promise<string[][]> {
  const { tree, git, history } = project
  const deadline = performance.now() + PATIENCE_MILLISECONDS
  const inventory = await inventoryOf(tree)
  const presets = fittingPresets(inventory)
  const unguarded = unguardedLanguages(inventory.own)
  const tools = await toolRatchets(tree, inventory)
  const ready = [...tools, ...(await tangles(project))]
  const names = ready.map(({ name }) => name).join(', ')
  const offer = ready.length > 0 ? [`It also has more ratchets, as comments to switch on: ${names}.`] : []
  if (presets.length === 0) {
    createFile(tree.root, CONFIG, starterConfig(presets, [], ready))
    return [
      unguarded,
      [`Wrote ${CONFIG}. No preset fits these files, so it guards nothing until you add a rule.`, ...offer],
    ]
  }

  const bytes = Buffer.from(starterConfig(presets))
  const config = await configFrom({ path: CONFIG, bytes }, (path) => tree.readFile(path))
  const conventions = new Conventions(config.ratchets, tree)
  const unfitting = await conventions.unfitting()
  const off = [...unfitting].map(([name, reason]): Entry => ({
    name,
    comment: `Off, since ${reason}.`,
    keys: false,
  }))
  const ratchets = config.ratchets.filter(isTree).filter(({ name }) => !unfitting.has(name))
  const survey = surveyOf(project, config)
  const present = await measured(survey, ratchets)
  const replayed = await attempt(async () => {
    if (!git || (await history.resolve('HEAD')) === null) throw new Problem('there is no history')
    const { name, sha } = await branchOf(git, history, undefined)
    const commits = await history.firstParents(sha, CHANGES + 1)
    const { context } = survey
    const changes = await withProgress('changes replayed', (onProgress) =>
      replay({ git, commits, ratchets, conventions, context, deadline, onProgress }),
    )
    return { name, changes, isLate: changes.length < commits.length - 1 && performance.now() > deadline }
  })
  const changes = replayed instanceof Problem ? [] : replayed.changes
  const lenient = habits(changes)
  createFile(
    tree.root,
    CONFIG,
    starterConfig(presets, [...off, ...lenient.map((name) => warningFor(name, changes))], ready),
  )

  // A preset for many languages brings rules for those that are not here.
  const shown = ratchets.filter(({ definition }) =>
    inventory.paths.some(selectionOf({ ...definition, exclude: [] })),
  )
  const table = tableOf(shown, present, changes, lenient)
  const verdict =
    replayed instanceof Problem
      ? `Past changes were not replayed, because ${replayed.message}. These are the plain defaults.`
      : `Of the last ${changes.length} changes on ${replayed.name}, ${redWithout(changes, lenient)} would have failed with this file` +
        (lenient.length > 0 ? `, and ${redWithout(changes, [])} with the plain defaults.` : '.')
  return [
    unguarded,
    table,
    [...unfitting].map(([name, reason]) => `${name} is off, since ${reason}.`),
    [
      verdict,
      ...(replayed instanceof Problem || !replayed.isLate ? [] : ['Older ones were left out to save time.']),
    ],
    [`Wrote ${CONFIG}, with these presets: ${presets.map(presetText).join(', ')}.`, ...offer],
  ]
}

/** Each rule's count, and how often it would have failed. */
function tableOf(
  ratchets: readonly TreeRatchet[],
  present: Awaited<ReturnType<typeof measured>>,
  changes: Replay,
  lenient: readonly string[],
): string[] {
  const remarkOn = ({ name, policy }: TreeRatchet): string => {
    if (lenient.includes(name)) return 'starts as a warning'
    if (policy.severity === 'warning') return 'a warning'
    return policy.goal === 'decrease' ? '' : 'counts what it guards'
  }
  const rows = ratchets.map((ratchet) => {
    const counted = present.get(ratchet)
    const findings = counted instanceof Problem ? 'error' : (counted?.[0]?.value?.toLocaleString('en') ?? '')
    const failures = changes.length > 0 ? [String(timesFailed(changes, ratchet.name))] : []
    return [ratchet.name, findings, ...failures, remarkOn(ratchet)]
  })
  const heading = ['Rule', 'Findings', ...(changes.length > 0 ? [`Failed of ${changes.length}`] : []), '']
  return aligned([heading, ...rows], (column) => column > 0 && column < heading.length - 1)
}

/** A new cycle comes in too many changes for this to be on by default. It is offered where any import can be read. */
async function tangles(project: Project): Promise<Entry[]> {
  const keys = { cycles: 'file' }
  // Go's compiler allows no such cycle.
  const config = await singleConfig('tangles', { ...keys, exclude: '*.go' }, CONFIG)
  const [counted] = (await measured(surveyOf(project, config), config.ratchets)).values()
  const [{ value, selectsNothing } = { value: null, selectsNothing: true }] =
    counted instanceof Problem ? [] : (counted ?? [])
  if (value === null || selectsNothing) return []
  return [{ name: 'tangles', comment: `Files that lie on a cycle of imports: ${value} today.`, keys }]
}

function warningFor(name: string, changes: Replay): Entry {
  const figure = `${timesFailed(changes, name)} of the last ${changes.length} changes would have failed this`
  return { name, comment: `${figure}. Remove these lines to enforce it.`, keys: { severity: 'warning' } }
}
