import { posix } from 'node:path'
import type { Finding } from '../../model/finding.js'
import type { Imported } from '../../model/imported.js'
import { groupBy } from '../../support/collections.js'
import { type ImportLanguage, languageOf } from '../tree/finders/imports/languages.js'
import { OUTSIDE, type Resolver, type Snapshot, type Target } from './snapshot.js'

/** An import, with where it leads. */
export interface Link extends Target {
  from: string
  finding: Finding
}

/** A language's resolver loads only where the language is used. */
const RESOLVERS: Record<ImportLanguage, () => Promise<Resolver>> = {
  script: async () => (await import('./script.js')).scriptResolver,
  python: async () => (await import('./python.js')).pythonResolver,
  go: async () => (await import('./go.js')).goResolver,
  jvm: async () => (await import('./jvm.js')).jvmResolver,
  rust: async () => (await import('./rust.js')).rustResolver,
}

/** Resolves the imports that a scan found. `lost` are those that look local and lead nowhere. */
export async function linksOf(
  imports: readonly Finding[],
  snapshot: Snapshot,
): Promise<{ links: Link[]; lost: Finding[] }> {
  const links: Link[] = []
  const lost: Finding[] = []
  const byFile = groupBy(imports, ({ path }) => path ?? '')
  for (const [language, files] of groupBy(byFile.keys(), languageOf)) {
    const resolverFor = (await RESOLVERS[language]())(snapshot, files)
    for (const from of files) {
      const resolve = await resolverFor(from)
      // `from a import b, c` imports `a` once.
      const seen = new Set<string>()
      for (const finding of byFile.get(from) ?? []) {
        const { imported } = finding
        if (!imported) continue
        const target = imported.isComputed ? OUTSIDE : resolve(imported)
        const statement = `${statementOf(imported)} ${target?.files[0] ?? ''}`
        if (seen.has(statement)) continue
        seen.add(statement)
        if (!target) lost.push(finding)
        if (target?.files.length || imported.isNamed) links.push({ from, finding, ...(target ?? OUTSIDE) })
      }
    }
  }
  return { links, lost }
}

function statementOf({ stem, start }: Imported): number {
  return stem ? statementOf(stem) : start
}

/** What an import leads to, as one name: a file, or the folder of a package. */
export function targetName({ files: [first = '', other] }: Target, from: string): string {
  const isPackage = other !== undefined || languageOf(from) === 'go' || first.endsWith('/package.json')
  return isPackage ? posix.dirname(first) : first
}

/** The link as a finding. It is the same while it leads from the same file to the same file, by the head's names. */
export function findingOfLink(link: Link, renamed: (path: string) => string, text?: string): Finding {
  const { from, files, finding } = link
  const key =
    files.length > 0 ? `${renamed(from)} → ${targetName({ files: files.map(renamed) }, from)}` : undefined
  return {
    ...finding,
    imported: undefined,
    key,
    ...(text !== undefined && { text, rule: null, match: undefined }),
  }
}
