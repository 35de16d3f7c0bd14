import { tool } from '../tool.js'
import { leftOut } from '../workspace.js'

export const listRules = tool(
  "Lists this repository's ratchets: what each one counts, in which files, why, and what to write instead. Call it before you write code.",
  {},
  (_, { config }) => ({
    ratchets: config.ratchets.map(({ name, kind, message, suggest, policy, definition, at }) => ({
      name,
      kind,
      message: message ?? null,
      suggest: suggest ?? null,
      goal: policy.goal,
      severity: policy.severity,
      strict: policy.strict,
      per: policy.per,
      max: policy.max?.value,
      min: policy.min?.value,
      definition,
      at,
    })),
    leftOut: leftOut(config.ratchets),
    notes: config.remarks,
  }),
)
