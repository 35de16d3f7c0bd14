import { existsSync, realpathSync } from 'node:fs'
import { isAbsolute, relative, resolve, sep } from 'node:path'

/** A path that someone gave in `folder`, as the repository calls it. It stays absolute when it is outside. */
export function fromRoot(root: string, folder: string, given: string): string {
  const here = resolve(realpathSync(folder), given)
  const absolute = existsSync(here) || !existsSync(resolve(root, given)) ? here : resolve(root, given)
  const path = relative(realpathSync(root), absolute)
  return path.split(sep)[0] === '..' || isAbsolute(path) ? absolute : path.replaceAll(sep, '/')
}
