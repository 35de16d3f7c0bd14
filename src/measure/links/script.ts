import { posix } from 'node:path'
import { once, remembered } from '../../support/remembered.js'
import { NodePackages } from './node-packages.js'
import { OUTSIDE, type Resolver, type Snapshot, type Target } from './snapshot.js'
import { type Aliases, Tsconfigs } from './tsconfig.js'

const ENDINGS = ['ts', 'tsx', 'js', 'jsx', 'mts', 'cts', 'mjs', 'cjs', 'vue', 'svelte', 'json', 'd.ts']
/** React Native's bundler picks one of these for the platform. */
const PLATFORMS = ['native', 'ios', 'android', 'web'].flatMap((platform) =>
  ENDINGS.slice(0, 4).map((ending) => `${platform}.${ending}`),
)
const ALL_ENDINGS = [...ENDINGS, ...PLATFORMS]
/** No package can be called so, which leaves an alias. */
const LOOKS_LOCAL = /^(?:[.#/]|[@~]\/|\$lib\b)/

export const scriptResolver: Resolver = (snapshot, files) => {
  const packages = once(() => NodePackages.of(snapshot, files))
  const tsconfigs = new Tsconfigs(snapshot, async (name) => (await packages()).find(name)?.places ?? [])
  const modules = once(async () => new Modules(snapshot, await packages()))
  return async (path) => {
    const [found, aliases] = [await modules(), await tsconfigs.aliasesFor(path)]
    return ({ name }) => found.resolve(name.replace(/(?<=.)\?.*/, ''), path, aliases)
  }
}

class Modules {
  private readonly fileAt = remembered((place: string): string | undefined => {
    const own = this.withEnding(place)
    if (own !== undefined) return own
    const inFolder = [...this.packages.entriesOf(place), place].flatMap((entry) => [
      entry,
      posix.join(entry, 'index'),
    ])
    return inFolder.map((stem) => this.withEnding(stem)).find(Boolean)
  })

  constructor(
    private readonly snapshot: Snapshot,
    private readonly packages: NodePackages,
  ) {}

  resolve(name: string, importer: string, aliases: Aliases | undefined): Target | undefined {
    if (/^\.\.?(?:\/|$)/.test(name)) {
      const place = posix.join(importer, '..', name, '.')
      // Only TypeScript means `a.ts` by `a.js` where both are there.
      if (/\.[cm]?jsx?$/.test(importer) && this.snapshot.has(place)) return { files: [place] }
      // `./a/` and `..` name a folder, though a file has the same name.
      const isFolder = /(?:^|\/)\.{0,2}$/.test(name) && !this.snapshot.has(posix.join(place, 'package.json'))
      return this.first([isFolder ? posix.join(place, 'index') : place])
    }
    const { places = [], isLocal = false } = aliases?.mapped(name) ?? {}
    const aliased = this.first(
      aliases?.baseUrl === undefined ? places : [...places, posix.join(aliases.baseUrl, name)],
    )
    if (aliased) return aliased
    if (/^[#/]/.test(name)) return this.fromOwnPackage(name, importer)
    const shared = this.packages.find(name)
    // Where its manifest names build output, the manifest stands for the package's folder.
    if (shared) return this.first(shared.places) ?? { files: [posix.join(shared.folder, 'package.json')] }
    return isLocal || LOOKS_LOCAL.test(name) ? undefined : OUTSIDE
  }

  /** A bundler takes `/src/a` from the project's folder. */
  private fromOwnPackage(name: string, importer: string): Target | undefined {
    const folder = posix.dirname(this.snapshot.nearest(importer, 'package.json') ?? '')
    if (name.startsWith('/')) return this.first([posix.join(folder, name), name.slice(1)])
    const meant = this.packages.imported(name, folder)
    const [other] = meant.filter((each) => !/^[.#]/.test(each))
    const own = this.first(
      meant.filter((each) => each.startsWith('.')).map((place) => posix.join(folder, place)),
    )
    return own ?? (other === undefined ? undefined : this.resolve(other, importer, undefined))
  }

  private first(places: readonly string[]): Target | undefined {
    for (const place of places) {
      const file = this.fileAt(place.endsWith('/') ? place.slice(0, -1) : place)
      if (file !== undefined) return { files: [file] }
    }
    return undefined
  }

  /** TypeScript spells an import of `a.ts` as `a.js`. */
  private withEnding(path: string): string | undefined {
    const [, stem = '', kind = '', isJsx] = /^(.*)\.([cm]?)js(x)?$/.exec(path) ?? []
    const sources =
      stem === '' ? [] : [`${stem}.${kind}ts${isJsx ?? ''}`, `${stem}.tsx`, path, `${stem}.d.${kind}ts`]
    const exact = [...sources, path].find((file) => this.snapshot.has(file))
    const ending =
      exact === undefined ? ALL_ENDINGS.find((each) => this.snapshot.has(`${path}.${each}`)) : undefined
    return ending === undefined ? exact : `${path}.${ending}`
  }
}
