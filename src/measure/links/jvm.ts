import { posix } from 'node:path'
import { groupBy } from '../../support/collections.js'
import { once } from '../../support/remembered.js'
import { commonStart } from '../../support/source/lines.js'
import { regionsOf } from '../../support/source/regions.js'
import { OUTSIDE, type Resolver, type Snapshot } from './snapshot.js'

interface Source {
  path: string
  package: string
  /** What other files can import from it. */
  names: string[]
}

const PACKAGE = /^[ \t]*package\s+([^\s;]+)/m
/** In Kotlin, a file's name says nothing of what it holds. What starts a line is at its top level. */
const DECLARATION =
  /^(?:(?:@[\w.:]+(?:\([^)\n]*\))?|[a-z]+)[ \t]+)*?(?:(?:enum |annotation |fun )?(?:class|interface|object|typealias|record|enum)\s+|(?:fun|val|var)\s+(?:<[^(=]*?>\s+)?(?:[\w.<>?*, ]+\.)?)`?(\w+)/gm
const FILES_AT_ONCE = 1000

async function sourcesOf(snapshot: Snapshot): Promise<Source[]> {
  const paths = snapshot.matching(/\.(?:java|kt)$/)
  const sources: Source[] = []
  for (let start = 0; start < paths.length; start += FILES_AT_ONCE) {
    for (const [path, text] of await snapshot.texts(paths.slice(start, start + FILES_AT_ONCE))) {
      const code = regionsOf(path, text)?.masked(text) ?? text
      // Java calls the class of a Kotlin file's functions so.
      const own = posix
        .basename(path)
        .replace(/\.java$/, '')
        .replace(/\.kt$/, 'Kt')
      const names = [own, ...Array.from(code.matchAll(DECLARATION), ([, name = '']) => name)]
      sources.push({ path, package: PACKAGE.exec(code)?.[1]?.replaceAll('`', '') ?? '', names })
    }
  }
  return sources
}

export const jvmResolver: Resolver = (snapshot) => {
  const packages = once(async () => groupBy(await sourcesOf(snapshot), (source) => source.package))
  return async (path) => {
    const byPackage = await packages()
    return ({ name, words }) => {
      const steps = name.replaceAll('`', '').split('.')
      // What follows the class is a member, or a class inside it.
      for (let at = steps.length - 1; at > 0; at--) {
        const sources = byPackage.get(steps.slice(0, at).join('.'))
        const wanted = steps[at] ?? ''
        if (!sources) continue
        if (wanted === '*') {
          const used = sources.filter(({ names }) => names.some((each) => words?.includes(each)))
          return {
            files: sources.map((source) => source.path),
            used: used.length > 0 ? used.map((source) => source.path) : undefined,
          }
        }
        // Each module or platform may have its own class of that name.
        const [nearest] = sources
          .filter(({ names }) => names.includes(wanted))
          .sort((a, b) => commonStart(b.path, path) - commonStart(a.path, path))
        if (nearest) return { files: [nearest.path] }
        if (at === steps.length - 1 || /^\p{Lu}/u.test(wanted)) return undefined
      }
      return OUTSIDE
    }
  }
}
