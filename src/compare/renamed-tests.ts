import type { FileSides } from '../model/change.js'
import type { Finding } from '../model/finding.js'
import { escapeLiteral } from '../support/expression.js'

/** Beyond so many, trying each rename on each test would take too long. */
const MOST_TRIES = 5_000_000

/**
 * Most runners put a test's file into its name, as a path, a module or a class. This gives the base's tests the names
 * that they have once their files are renamed.
 */
export function withRenamedTests(
  base: readonly Finding[],
  head: readonly Finding[],
  changed: readonly FileSides[],
): readonly Finding[] {
  const [before, now] = [base, head].map((tests) => new Set(tests.map(({ key }) => key)))
  const renames = changed.flatMap(({ basePath, headPath }) =>
    basePath && headPath && basePath !== headPath ? renamer(basePath, headPath) : [],
  )
  const lost = base.filter(({ key }) => !now?.has(key))
  if (renames.length === 0 || renames.length * lost.length > MOST_TRIES) return base
  const isFresh = (key: string): boolean => !!now?.has(key) && !before?.has(key)
  const keys = new Map(
    lost.map((test) => [test, renames.flatMap((rename) => rename(test.key ?? '')).find(isFresh)]),
  )
  return base.map((test) => ({ ...test, key: keys.get(test) ?? test.key }))
}

/** What a name may become. Only the steps of the path that differ need to be in it, with one beside them if none is left. */
function renamer(from: string, to: string): (name: string) => string[] {
  const [before, after] = [from.split(/[/.]/), to.split(/[/.]/)]
  for (const end of [0, -1])
    while (before.length > 1 && after.length > 1 && before.at(end) === after.at(end))
      for (const steps of [before, after]) steps.splice(end, 1)
  const old = new RegExp(String.raw`(?<!\w)${before.map(escapeLiteral).join('[/.]')}(?!\w)`)
  const asPath = new RegExp(after.map(escapeLiteral).join('[/.]')).exec(to)?.[0] ?? ''
  return (name) =>
    old.test(name) ? [asPath, after.join('.')].map((steps) => name.replace(old, () => steps)) : []
}
