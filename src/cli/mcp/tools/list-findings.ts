import * as v from 'valibot'
import { findingJson } from '../../../output/json.js'
import { globTest } from '../../../support/globs.js'
import { GROUP_KINDS, groupingBy, groupsOf } from '../../list/groups.js'
import { measureAll, namedOrAll } from '../../list/measure.js'
import { tool } from '../tool.js'
import { leftOut, offered } from '../workspace.js'

const text = v.pipe(v.string(), v.nonEmpty())
const whole = v.pipe(v.number(), v.integer())

export const listFindings = tool(
  'Lists the findings that are in the work tree now, old ones included and the largest first, a page at a time. Use it when you are asked to pay down debt.',
  {
    name: v.optional(v.pipe(text, v.description('Only this ratchet.'))),
    path: v.optional(
      v.pipe(text, v.description("Only this file, folder or glob, from the repository's root.")),
    ),
    by: v.optional(
      v.pipe(v.picklist(GROUP_KINDS), v.description('List counts for each group in place of findings.')),
    ),
    limit: v.optional(v.pipe(whole, v.minValue(1), v.maxValue(200), v.description('Rows in a page.')), 50),
    offset: v.optional(
      v.pipe(whole, v.minValue(0), v.description('The "nextOffset" of the page before.')),
      0,
    ),
  },
  async ({ name, path, by, limit, offset }, { config, tree, survey }) => {
    const wanted = namedOrAll(config, name)
    const place = path === undefined ? '' : tree.locate(path)
    const matches = globTest([place])
    // Brackets in a real folder's name are not meant as a glob.
    const isWanted = (file: string): boolean => `${file}/`.startsWith(`${place}/`) || matches(file)
    const groupOf = by && (await groupingBy(by, tree))
    const listed = (await measureAll(offered(wanted), survey)).map((ratchet) => ({
      ...ratchet,
      findings: ratchet.findings.filter((finding) => isWanted(finding.path ?? '')),
    }))
    const rows = listed.flatMap((ratchet) =>
      (groupOf ? groupsOf(ratchet, groupOf) : ratchet.findings.map(findingJson)).map((row) => ({
        ratchet: ratchet.name,
        ...row,
      })),
    )
    return {
      outcome: listed.some(({ error }) => error !== null) ? 'error' : 'pass',
      ratchets: listed
        .filter(({ findings, error }) => findings.length > 0 || error !== null || name !== undefined)
        .map(({ name, value, message, suggest, error }) => ({ name, value, message, suggest, error })),
      [groupOf ? 'groups' : 'findings']: rows.slice(offset, offset + limit),
      total: rows.length,
      nextOffset: offset + limit < rows.length ? offset + limit : null,
      leftOut: leftOut(wanted),
      notes: config.remarks,
    }
  },
)
