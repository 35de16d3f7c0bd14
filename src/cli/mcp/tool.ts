import * as v from 'valibot'
import { Problem } from '../../support/problem.js'
import type { Workspace } from './workspace.js'

/** A tool's answer. The outcome `error` makes it a tool error. */
export type Answer = Record<string, unknown>

export interface Tool {
  description: string
  input: v.GenericSchema
  call: (given: unknown, workspace: Workspace) => Promise<Answer>
}

/** One table of arguments gives a tool its JSON Schema, its checks and its types. */
export function tool<const Entries extends v.ObjectEntries>(
  description: string,
  entries: Entries,
  answer: (
    input: v.InferOutput<v.StrictObjectSchema<Entries, undefined>>,
    workspace: Workspace,
  ) => Answer | Promise<Answer>,
): Tool {
  const input = v.strictObject(entries)
  return {
    description,
    input,
    async call(given, workspace) {
      const parsed = v.safeParse(input, given)
      if (parsed.success) return answer(parsed.output, workspace)
      const flaws = parsed.issues.map((issue) => `"${v.getDotPath(issue) ?? ''}": ${issue.message}`)
      throw new Problem(
        `${flaws.join('\n')}\nThe arguments are: ${Object.keys(entries).join(', ') || 'none'}`,
      )
    },
  }
}
