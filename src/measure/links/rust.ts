import { posix } from 'node:path'
import { isMapping } from '../../support/mapping.js'
import { once, remembered } from '../../support/remembered.js'
import { parseToml } from '../../support/toml.js'
import { OUTSIDE, type Resolver, type Snapshot } from './snapshot.js'

/** A module, as the file of its crate's root and the names from there. */
interface Module {
  root: string
  steps: string[]
}

/** Files that Cargo takes for a crate's root by where they stand. */
const OWN_CRATE = /^(?:build\.rs|(?:src\/bin|tests|examples|benches)\/[^/]+(?:\.rs|\/main\.rs))$/

export const rustResolver: Resolver = (snapshot, files) => {
  const libraryOf = remembered(async (manifest: string) => {
    const { package: own, lib } = await snapshot.settings(manifest, parseToml)
    const { name = isMapping(own) ? own.name : undefined, path } = isMapping(lib) ? lib : {}
    return {
      name: String(name).replaceAll('-', '_'),
      root: posix.join(manifest, '..', typeof path === 'string' ? path : 'src/lib.rs'),
    }
  })
  const crates = once(async () => {
    const holding = new Set(files.map((file) => snapshot.nearest(file, 'Cargo.toml')))
    const roots = new Map<string, string>()
    for (const manifest of snapshot.matching(/(?:^|\/)Cargo\.toml$/)) {
      // One that holds no selected file may be a test's broken sample.
      const library = await libraryOf(manifest).catch((error: unknown) => {
        if (holding.has(manifest)) throw error
      })
      if (library && snapshot.has(library.root)) roots.set(library.name, library.root)
    }
    return roots
  })
  return async (path) => {
    const roots = await crates()
    const manifest = snapshot.nearest(path, 'Cargo.toml')
    const own = moduleOf(
      path,
      posix.dirname(manifest ?? ''),
      manifest && (await libraryOf(manifest)).root,
      snapshot,
    )
    return ({ name, within = [] }) => {
      const steps = name.split('::')
      const [first = '', ...rest] = steps
      const here = [...own.steps, ...within]
      const isChild = fileOf({ ...own, steps: [...here, first] }, snapshot) !== undefined
      const root = first === 'crate' ? own.root : roots.get(first)
      const isRelative = first === 'self' || first === 'super' || isChild
      if (!isRelative && root === undefined) return OUTSIDE
      const module = isRelative
        ? {
            ...own,
            steps: posix
              .join(...here, ...steps.map((step) => (step === 'self' ? '.' : step === 'super' ? '..' : step)))
              .split('/')
              .filter((step) => step !== '.'),
          }
        : { root: root ?? '', steps: rest }
      const file = module.steps[0] === '..' ? undefined : holderOf(module, snapshot)
      return file === undefined ? undefined : { files: [file] }
    }
  }
}

function moduleOf(path: string, folder: string, library: string | undefined, snapshot: Snapshot): Module {
  const inside = posix.relative(folder, path)
  if (OWN_CRATE.test(inside) || /(?:^|\/)(?:main|lib)\.rs$/.test(inside) || path === library)
    return { root: path, steps: [] }
  const isInLibrary =
    library !== undefined && !library.endsWith('src/lib.rs') && path.startsWith(`${posix.dirname(library)}/`)
  // A module of the tests belongs to whichever of them declares it.
  const root =
    (isInLibrary ? library : snapshot.nearest(path, 'lib.rs', 'main.rs')) ??
    posix.join(folder, inside.replace(/\/.*/, ''), 'lib.rs')
  return {
    root,
    steps: posix
      .relative(posix.dirname(root), path)
      .replace(/(?:\/mod)?\.rs$/, '')
      .split('/'),
  }
}

function fileOf({ root, steps }: Module, snapshot: Snapshot): string | undefined {
  const place = posix.join(root, '..', ...steps)
  return (steps.length === 0 ? [root] : [`${place}.rs`, `${place}/mod.rs`]).find((path) => snapshot.has(path))
}

/** The file of the longest start of a path that has one. The rest are items or modules in that file. */
function holderOf({ root, steps }: Module, snapshot: Snapshot): string | undefined {
  return (
    fileOf({ root, steps }, snapshot) ??
    (steps.length === 0 ? undefined : holderOf({ root, steps: steps.slice(0, -1) }, snapshot))
  )
}
