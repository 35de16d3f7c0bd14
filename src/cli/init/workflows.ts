import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { check } from '../../check/check.js'
import { CONFIG_PATHS, loadConfig } from '../../config/load.js'
import { type Config, measuresBase, needsBase } from '../../model/ratchet.js'
import { baseName, withOutcome } from '../../output/wording.js'
import { Tree } from '../../repo/git/tree.js'
import { attempt, Problem } from '../../support/problem.js'
import { createFile } from '../../support/save-file.js'
import { currentBranch, defaultBranch } from '../project/branches.js'
import { localJob } from '../project/job.js'
import type { Project } from '../project/project.js'
import { ACTION, renewalWorkflow, starterWorkflow } from './starter.js'

export const CONFIG = 'ratchet.yml'
const WORKFLOWS = '.github/workflows'
export const WORKFLOW = `${WORKFLOWS}/ratchet.yml`
export const RENEWAL = `${WORKFLOWS}/ratchet-renew.yml`

export async function existingConfig(tree: Tree): Promise<string | undefined> {
  const found = await tree.readFiles(CONFIG_PATHS)
  return CONFIG_PATHS.find((path) => found.has(path))
}

/** Those under our names, and any that runs the action, with their texts. */
async function workflows(tree: Tree): Promise<{ path: string; text: string }[]> {
  const folder = join(tree.root, WORKFLOWS)
  const onDisk = existsSync(folder) ? readdirSync(folder).map((name) => `${WORKFLOWS}/${name}`) : []
  const paths = [WORKFLOW, RENEWAL, ...onDisk.filter((path) => /\.ya?ml$/.test(path))]
  const usesAction = new RegExp(String.raw`^[^#\n]*\buses:\s*['"]?${ACTION}@`, 'm')
  return [...(await tree.readFiles(paths))]
    .map(([path, bytes]) => ({ path, text: bytes.toString() }))
    .filter(({ path, text }) => /\/ratchet(?:-renew)?\.ya?ml$/.test(path) || usesAction.test(text))
}

export async function existingWorkflow(tree: Tree): Promise<string | undefined> {
  return (await workflows(tree)).find(({ path }) => path !== RENEWAL)?.path
}

/** A tree ratchet's base is counted from git, a measured one needs no stored value, and notes do not expire. */
function livesOnStatuses({ store, ratchets }: Config): boolean {
  const stored = ratchets.some(
    (ratchet) =>
      ratchet.kind === 'build' && ratchet.status !== false && needsBase(ratchet) && !measuresBase(ratchet),
  )
  return stored && store.includes('statuses') && !store.includes('notes')
}

async function lacksRenewal(tree: Tree, config: Config): Promise<boolean> {
  if (!livesOnStatuses(config)) return false
  return !(await workflows(tree)).some(({ path, text }) => path === RENEWAL || /^[^#\n]*\bcron:/m.test(text))
}

/** Undefined where none is needed. */
export async function writeRenewal(tree: Tree): Promise<string | undefined> {
  const config = await attempt(() => loadConfig(tree, null))
  if (config instanceof Problem || !(await lacksRenewal(tree, config))) return undefined
  createFile(tree.root, RENEWAL, renewalWorkflow())
  return `Wrote ${RENEWAL}, which renews the build ratchets' values weekly. Give it your build steps.`
}

/** For the edit that first makes a schedule necessary. */
export async function renewalAdvice(tree: Tree, before: Config, after: Config): Promise<string[]> {
  if (livesOnStatuses(before) || !(await lacksRenewal(tree, after))) return []
  return [
    'A build ratchet keeps its value in commit statuses, which expire.',
    `"ratchet init" writes ${RENEWAL}, which renews them on a weekly schedule.`,
  ]
}

export async function writeWorkflow({ git, history, tree }: Project): Promise<string> {
  const trunk = (git && ((await defaultBranch(git, history))?.name ?? (await currentBranch(git)))) ?? 'main'
  const config = await attempt(() => loadConfig(tree, null))
  const writesNotes = !(config instanceof Problem) && config.store.includes('notes')
  const trunks = [...new Set([trunk, ...(config instanceof Problem ? [] : config.trunks)])]
  createFile(tree.root, WORKFLOW, starterWorkflow(trunks, writesNotes))
  return `Wrote ${WORKFLOW}, which runs on pull requests and on pushes to ${trunks.join(', ')}.`
}

/** What is not on the base yet is a change like any other. Writing ratchets that overlook it would hide it for good. */
export async function workUnderWay(project: Project): Promise<string[]> {
  const checked = await attempt(async () =>
    check(await localJob(project, await loadConfig(project.tree, null), { totals: false })),
  )
  if (checked instanceof Problem) return [checked.message]
  const failing = withOutcome(checked, 'fail').map(({ name }) => name)
  if (failing.length === 0) return []
  return [
    `Your work that is not on ${baseName(checked)} yet adds findings to ${failing.join(', ')}.`,
    '"ratchet check" fails on those and shows the lines. A change with only the new files passes.',
  ]
}
