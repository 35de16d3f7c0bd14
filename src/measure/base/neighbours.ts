import { existsSync, readdirSync, realpathSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { searchLayout } from '../../repo/git/checkout.js'
import type { Git } from '../../repo/git/git.js'
import { quietly } from '../../support/problem.js'
import { link, namesIn, writing } from '../scratch.js'
import type { Copies } from './copies.js'

const CLIMBING_PATH = '(\\.\\./)+[A-Za-z0-9_][A-Za-z0-9_.-]*'

/**
 * A project may build on a checkout next to its own, as with `../shared`. The base gets a copy of those that its
 * files or `commands` name. There may be any number of others, so they are only linked.
 */
export async function lendNeighbours(
  git: Git,
  root: string,
  commands: string,
  copies: Copies,
): Promise<void> {
  const [from, to] = [dirname(git.root), dirname(root)]
  // One may be allowed into a folder and not to list the one round it.
  const names = (quietly(() => readdirSync(from)) ?? []).filter(
    (name) => !name.startsWith('.') && existsSync(join(from, name, '.git')) && !existsSync(join(to, name)),
  )
  if (names.length === 0) return
  const inFiles = (await searchLayout(git, root, CLIMBING_PATH))
    .filter(({ text }) => names.includes(basename(text)))
    .filter(({ path, text }) => !isThere(resolve(root, dirname(path), text)))
  const written = [...inFiles.map(({ text }) => text), ...(commands.match(RegExp(CLIMBING_PATH, 'g')) ?? [])]
  const named = new Set(written.map((path) => basename(path)))
  const copied = join(to, '.next-door')
  const linkInto = (folder: string, name: string): void =>
    link(copies.placeOf(join(from, name)) ?? join(from, name), join(folder, name))
  writing(() => {
    for (const name of names) {
      // It may have gone during the search.
      const real = quietly(() => realpathSync.native(join(from, name)))
      if (real === undefined) continue
      if (real !== git.root && named.has(name)) copies.add(join(from, name), join(copied, name))
      linkInto(to, name)
    }
    // A copy finds beside it what the checkout does, such as the packages of the folder round them both.
    for (const name of existsSync(copied) ? namesIn(from) : [])
      if (!existsSync(join(copied, name))) quietly(() => linkInto(copied, name))
  })
}

/** Most such paths are imports of the base's own files, with or without their extension. */
function isThere(path: string): boolean {
  return namesIn(dirname(path)).some((name) => `${name}.`.startsWith(`${basename(path)}.`))
}
