import { posix } from 'node:path'
import { remembered } from '../../support/remembered.js'
import { OUTSIDE, type Resolver, type Target } from './snapshot.js'

export const pythonResolver: Resolver = (snapshot) => {
  const projects = snapshot
    .matching(/(?:^|\/)(?:pyproject\.toml|setup\.(?:py|cfg))$/)
    .map((path) => posix.dirname(path))
  const roots = [...new Set(['.', ...projects].flatMap((folder) => [folder, posix.join(folder, 'src')]))]
  const packages = new Set<string>()
  for (const path of snapshot.matching(/\.pyi?$/))
    for (let up = posix.dirname(path); !packages.has(up); up = posix.dirname(up)) packages.add(up)
  const fileAt = (place: string): string | undefined =>
    [`${place}/__init__.py`, `${place}.py`, `${place}/__init__.pyi`, `${place}.pyi`]
      .map((path) => posix.normalize(path))
      .find((path) => snapshot.has(path))
  const moduleIn = (root: string, name: string): string => posix.join(root, ...name.split('.'))

  /** The roots that have a top-level module of that name. A folder with no `__init__.py` counts only if no other does. */
  const rootsWith = remembered((top: string) => {
    const regular = roots.filter((root) => fileAt(moduleIn(root, top)) !== undefined)
    return regular.length > 0 ? regular : roots.filter((root) => packages.has(moduleIn(root, top)))
  })

  /** A program with no manifest is run from the folder that holds its packages. */
  const rootAbove = (path: string, top: string): string | undefined => {
    const folder = posix.dirname(path)
    if (folder === '.') return undefined
    const isRoot = packages.has(`${folder}/${top}`) && !snapshot.has(`${folder}/__init__.py`)
    return isRoot ? folder : rootAbove(folder, top)
  }

  /** `from a import b` leads to the module b if there is one, and else to a. */
  const within = (root: string, name: string, stem: string | undefined): Target | undefined => {
    const places = [name, ...(stem === undefined ? [] : [stem])].map((each) => moduleIn(root, each))
    const file = places.map(fileAt).find(Boolean)
    return file === undefined ? (packages.has(places[0] ?? '') ? OUTSIDE : undefined) : { files: [file] }
  }

  return (path) =>
    ({ name, stem }) => {
      const dots = name.search(/[^.]|$/)
      if (dots > 0)
        return within(posix.join(path, '../'.repeat(dots), '.'), name.slice(dots), stem?.name.slice(dots))
      const top = name.replace(/\..*/, '')
      const candidates = rootsWith(top)
      const undeclared = candidates.length === 0 ? rootAbove(path, top) : undefined
      if (undeclared !== undefined) return within(undeclared, name, stem?.name) ?? OUTSIDE
      // A project's own modules come before those of the others.
      const nearness = (root: string): number => {
        const project = root.replace(/(?:^|\/)src$/, '')
        return project === '' || project === '.' ? 0 : path.startsWith(`${project}/`) ? project.length : -1
      }
      const found = candidates
        .toSorted((a, b) => nearness(b) - nearness(a))
        .map((root) => within(root, name, stem?.name))
      // Other people's code may share a folder that has no `__init__.py`.
      const isOwn = candidates.some((root) => fileAt(moduleIn(root, top)))
      return found.find(Boolean) ?? (isOwn ? undefined : OUTSIDE)
    }
}
