import { join, relative, resolve, sep } from 'node:path'

const LOCATION = /(?<="packageLocation": ?")[^"]+(?=")/g
/** A package with peers has a made-up folder. It stands for the rest of the path, so many folders further up. */
const VIRTUAL = /^(.*?)((?:__virtual__|\$\$virtual)\/[^/]+\/)(\d+)\/(.*)$/

/**
 * Yarn's map of packages, for use in another folder. It names each package by a path from its own folder, even one
 * in the global cache. `moved` gives the path at which the base finds a package.
 */
export function withCacheInReach(
  map: string,
  from: string,
  to: string,
  moved: (path: string) => string,
): string {
  const wayTo = (path: string, start: string): string =>
    `${relative(start, moved(path)).replaceAll(sep, '/')}/`.replace(/^\/$/, '')
  return map.replace(LOCATION, (location) => {
    const [, holder, name = '', depth, rest = ''] = VIRTUAL.exec(location) ?? []
    if (holder === undefined) return wayTo(resolve(from, location), to).replace(/^(?!\.\.\/)/, './')
    const way = wayTo(resolve(from, holder, '../'.repeat(Number(depth)), rest), join(to, holder))
    const down = way.replace(/^(?:\.\.\/)+/, '')
    return `${holder}${name}${(way.length - down.length) / '../'.length}/${down}`
  })
}
