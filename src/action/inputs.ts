import { getInput } from '@actions/core'
import type { Report } from '../measure/build/formats/format.js'
import { Problem } from '../support/problem.js'

export interface Stat {
  name: string
  file: string
  capture: string | undefined
  goal: string
  /** Stands in for the file `-`. */
  input?: Report
}

export interface Inputs {
  token: string
  config: string | undefined
  only: string[]
  base: string | undefined
  workingDirectory: string
  context: string | undefined
  statuses: boolean
  comment: boolean
  fail: boolean
  /** One stat in place of a configuration file. */
  stat: Stat | null
}

function text(name: string): string | undefined {
  return getInput(name) || undefined
}

function flag(name: string, fallback: boolean): boolean {
  const written = text(name)?.toLowerCase() ?? String(fallback)
  if (written !== 'true' && written !== 'false')
    throw new Problem(`The input "${name}" cannot be "${written}"; write true or false`)
  return written === 'true'
}

export function readInputs(): Inputs {
  const context = text('context')
  if (context !== undefined && context.length > 50)
    throw new Problem('The input "context" is too long; keep it to 50 characters')
  return {
    token: getInput('token'),
    config: text('config'),
    only: getInput('only')
      .split(/[,\n]/)
      .map((name) => name.trim())
      .filter(Boolean),
    base: text('base'),
    workingDirectory: text('working-directory') ?? '.',
    context,
    statuses: flag('statuses', true),
    comment: flag('comment', false),
    fail: flag('fail', true),
    stat: readStat(),
  }
}

/** What `ratchet stat` asks of the action. */
export function statInputs(stat: Stat, token: string): Inputs {
  return {
    token,
    stat,
    workingDirectory: process.cwd(),
    config: undefined,
    only: [],
    base: undefined,
    context: undefined,
    statuses: true,
    comment: false,
    fail: true,
  }
}

/** Whether the run answers for the whole configuration, and so may post the overall status. */
export function coversAll({ only, stat }: Inputs): boolean {
  return only.length === 0 && stat === null
}

function readStat(): Stat | null {
  const [name, file, capture, goal] = ['name', 'file', 'capture', 'goal'].map(text)
  if ((name ?? file ?? capture ?? goal) === undefined) return null
  if (name === undefined || file === undefined) {
    throw new Problem(
      `One stat needs the inputs "name" and "file"; add "${name === undefined ? 'name' : 'file'}" under "with:"`,
    )
  }
  return { name, file, capture, goal: goal ?? 'none' }
}
