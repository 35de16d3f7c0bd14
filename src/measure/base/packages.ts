import { existsSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import type { Tree } from '../../repo/git/tree.js'
import { isMapping, mappingIn } from '../../support/mapping.js'

/** One of a repository's own `package.json` files. */
export interface Package {
  /** From the root, which is `.`. */
  folder: string
  name: string | undefined
  /** Each dependency's version or source. */
  needs: Record<string, unknown>
}

/** The packages of a tree whose files lie under `root`. */
export async function packagesOf(tree: Tree, root: string): Promise<Package[]> {
  return (await tree.list())
    .filter(({ path }) => /(?:^|\/)package\.json$/.test(path) && !path.includes('node_modules/'))
    .flatMap(({ path }) => readPackage(root, posix.dirname(path)) ?? [])
}

function readPackage(root: string, folder: string): Package | undefined {
  const path = join(root, folder, 'package.json')
  // It may be outside a sparse checkout.
  return existsSync(path) ? parsePackage(readFileSync(path, 'utf8'), folder) : undefined
}

export function parsePackage(text: string, folder: string): Package | undefined {
  const manifest = mappingIn(text.trimStart())
  // It is a test's broken sample.
  if (!manifest) return undefined
  const { name, dependencies, devDependencies } = manifest
  const needs = [dependencies, devDependencies].filter(isMapping).flatMap((list) => Object.entries(list))
  return { folder, name: typeof name === 'string' ? name : undefined, needs: Object.fromEntries(needs) }
}

/** The same package on the other side of a change, which may have moved or renamed it. */
export function counterpart({ folder, name }: Package, others: readonly Package[]): Package | undefined {
  const namesakes = others.filter((other) => name !== undefined && other.name === name)
  return namesakes.length === 1 ? namesakes[0] : others.find((other) => other.folder === folder)
}
