import { posix } from 'node:path'
import { isOwn, presetsFor } from '../../config/languages.js'
import type { Tree } from '../../repo/git/tree.js'
import { isMapping, type Mapping, mappingIn } from '../../support/mapping.js'
import { decode } from '../../support/source/decode.js'
import type { Inherited } from '../add/addition.js'

/** Presets by the packages that call for them. */
const FRAMEWORKS: Readonly<Record<string, readonly string[]>> = {
  react: ['react'],
  'react-native': ['react-native', 'expo'],
  nextjs: ['next'],
  tailwind: ['tailwindcss'],
}
const SECTIONS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies']

/** A `package.json` of the project's own. */
export interface Manifest {
  /** From the root, which is `.`. */
  folder: string
  data: Mapping
  packages: string[]
}

/** What `init` goes by. */
export interface Inventory {
  paths: string[]
  /** Those that are neither examples, tests nor other people's. */
  own: string[]
  manifests: Manifest[]
}

export async function inventoryOf(tree: Tree): Promise<Inventory> {
  const entries = await tree.list()
  const own = entries.filter(({ path }) => isOwn(path))
  const manifests: Manifest[] = []
  for await (const [{ path }, { bytes }] of tree.read(
    own.filter(({ path }) => posix.basename(path) === 'package.json'),
  )) {
    // A template says nothing about the project.
    const data = mappingIn(decode(bytes)) ?? {}
    const packages = SECTIONS.map((section) => data[section])
      .filter(isMapping)
      .flatMap((list) => Object.keys(list))
    manifests.push({ folder: posix.dirname(path), data, packages })
  }
  return { paths: entries.map(({ path }) => path), own: own.map(({ path }) => path), manifests }
}

/** The presets for a repository's languages, for each framework in the packages that use it, and those for any language. */
export function fittingPresets(inventory: Inventory): Inherited[] {
  const frameworks = Object.entries(FRAMEWORKS).flatMap(([use, names]): Inherited[] => {
    const folders = foldersUsing(names, inventory)
    if (folders.length === 0) return []
    return folders.includes('.') ? [use] : [{ use, in: folders }]
  })
  const fitting = [...presetsFor(inventory.own), ...frameworks]
  return fitting.length > 0 ? [...fitting, 'shortcuts', 'checks'] : []
}

function foldersUsing(names: readonly string[], { manifests, paths }: Inventory): string[] {
  const users = manifests.filter(({ packages }) => names.some((name) => packages.includes(name)))
  const inner = users.map(({ folder }) => folder).filter((folder) => folder !== '.')
  const root = users.find(({ folder }) => folder === '.')
  // A workspace's root lists it for its tools. If none of the packages does, they all have it from there.
  const isWorkspace = root?.data.workspaces !== undefined || paths.includes('pnpm-workspace.yaml')
  const isApp = Object.keys(root?.data.dependencies ?? {}).some((name) => names.includes(name))
  if (root && (!isWorkspace || isApp || inner.length === 0)) return ['.']
  return inner.filter((folder) => !inner.some((other) => folder.startsWith(`${other}/`)))
}

export function presetText(preset: Inherited): string {
  if (typeof preset === 'string') return preset
  const folders = [preset.in ?? []].flat()
  return `${preset.use} (in ${folders.length > 3 ? `${folders.length} packages` : folders.join(', ')})`
}
