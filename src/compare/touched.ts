import { posix } from 'node:path'
import { foldersWithManifest, holderAmong, LOCK_FILE } from '../model/packages.js'
import { groupBy } from '../support/collections.js'

const DOCUMENT =
  /\.(?:mdx?|markdown|rst|adoc)$|(?:^|\/)(?:README|LICEN[CS]E|COPYING|NOTICE|AUTHORS|CONTRIBUTORS|CHANGE(?:LOG|S)|CODEOWNERS)(?:-\w+)?(?:\.txt)?$|(?:^|\/)docs?\/.*\.(?:txt|png|jpe?g|gif|svg|webp|pdf)$/i

export function isDocument(path: string): boolean {
  return DOCUMENT.test(path)
}

/**
 * The packages that changed files touch, each with one such file. A file touches the package that holds it. One that
 * stands above packages, as at the root, may be a setting of them all.
 */
export function touchedBy(changed: readonly string[], packages: readonly string[]): Map<string, string> {
  const holderOf = holderAmong(packages.filter((folder) => folder !== '.'))
  const touched = new Map<string, string>()
  const outside: string[] = []
  for (const path of changed) {
    const holder = holderOf(path)
    if (holder === undefined) outside.push(path)
    else touched.set(holder, path)
  }
  const manifests = foldersWithManifest(changed)
  // A lock file follows the manifests that changed with it, and those say whom it concerns.
  const matters = (path: string): boolean =>
    !isDocument(path) &&
    posix.basename(path) !== '.gitignore' &&
    !(LOCK_FILE.test(path) && manifests.some((folder) => isBelow(folder, posix.dirname(path))))
  for (const [above, [path]] of groupBy(outside.filter(matters), (path) => posix.dirname(path))) {
    for (const folder of packages)
      if (!touched.has(folder) && (folder === '.' || isBelow(folder, above))) touched.set(folder, path)
  }
  return touched
}

function isBelow(folder: string, above: string): boolean {
  return above === '.' ? folder !== '.' : folder.startsWith(`${above}/`)
}
