import type { Side } from '../../model/change.js'
import { type Finding, folderRuledBy, settingOf } from '../../model/finding.js'
import { groupBy } from '../../support/collections.js'
import { globTest, type PathTest } from '../../support/globs.js'
import { quietly } from '../../support/problem.js'

// A tool's list of files is judged by what it does. To ignore `dist`, or to respell a glob, leaves out no file.

type Sides = Record<Side, readonly Finding[]>

export function listsDiffer({ base, head }: Sides): boolean {
  const entries = (findings: readonly Finding[]): string =>
    findings.flatMap(({ strength }) => (strength?.list ? strength.name : [])).join('\n')
  return entries(base) !== entries(head)
}

/** A gap for each of these files that one side's lists leave out. It stands at the entry that the other side lacks. */
export function filesLeftOut(sides: Sides, side: Side, paths: readonly string[]): Finding[] {
  const others = new Set(sides[side === 'base' ? 'head' : 'base'].map(({ strength }) => strength?.name))
  const entries = sides[side].filter(({ strength }) => strength?.list)
  const gaps = new Map<string, Finding>()
  for (const list of groupBy(entries, settingOf).values()) {
    const fresh = list.filter(({ strength }) => !others.has(strength?.name))
    const { path: file, strength } = list[0]
    if (!strength?.list) continue
    const folder = folderRuledBy(file ?? '')
    const [matters, isListed] = [globTest(strength.list.among), listTest(list)]
    const blamed = fresh.map((entry) => ({ entry, holds: listTest([entry]) }))
    for (const path of paths) {
      const inside = path.slice(folder.length)
      if (!path.startsWith(folder) || !matters(path) || isListed(inside) === strength.list.includes) continue
      const entry = blamed.find(({ holds }) => holds(inside))?.entry ?? fresh[0] ?? list[0]
      const gap = { ...entry, key: path, weight: 0, strength: { ...strength, name: path, level: -1 } }
      gaps.set(settingOf(gap), gap)
    }
  }
  return [...gaps.values()]
}

function listTest(entries: readonly Finding[]): PathTest {
  const written = entries.map(({ strength }) => strength?.name.replace(/<rootDir>|\$\{configDir\}/, '') ?? '')
  if (!entries[0]?.strength?.list?.isRegex) return quietly(() => globTest(written)) ?? (() => false)
  // A string's backslashes are doubled in most of these files.
  const expressions = written.flatMap(
    (source) => quietly(() => new RegExp(source.replaceAll('\\\\', '\\'))) ?? [],
  )
  return (path) => expressions.some((expression) => expression.test(path) || expression.test(`/${path}`))
}
