import { appendFileSync, existsSync, lstatSync, mkdirSync, realpathSync } from 'node:fs'
import { basename, dirname, join, posix } from 'node:path'
import { link, within } from '../scratch.js'
import type { Copies } from './copies.js'
import { isCache } from './installed.js'
import { counterpart, type Package } from './packages.js'

export interface Side {
  root: string
  packages: readonly Package[]
}

/**
 * Lends copies of the head's installed dependencies to the base. Caches stay apart, and a link to one of the
 * repository's own packages leads to the base's, though the change moved it.
 */
export class Lending {
  /** The packages that may be installed as copies of a folder of the repository. */
  private readonly local: Map<string, string>

  constructor(
    private readonly head: Side,
    private readonly base: Side,
    private readonly copies: Copies,
  ) {
    const local = base.packages
      .flatMap(({ needs }) => Object.entries(needs))
      .filter(([, source]) => /^(?:file|workspace):/.test(String(source)))
    this.local = new Map(local.flatMap(([name]) => this.ownPackage(name).map((folder) => [name, folder])))
    for (const own of head.packages.filter(({ folder }) => folder !== '.')) {
      const { folder } = counterpart(own, base.packages) ?? own
      copies.place(join(head.root, own.folder), join(base.root, folder))
    }
  }

  lend(installed: readonly string[]): void {
    const inModules = (path: string): string | null | undefined =>
      !path.includes('/') && isCache(path) ? null : this.local.get(path)
    const lent = installed.flatMap((path) => {
      const from = join(this.head.root, path)
      const to = this.copies.placeOf(from) ?? from
      // The base may lack the folder round it, or have a link there that leads anywhere.
      const isPlain = existsSync(dirname(to)) && realpathSync.native(dirname(to)) === dirname(to)
      if (!isPlain || !existsSync(from) || lstatSync(to, { throwIfNoEntry: false })) return []
      this.copies.add(from, to, basename(to) === 'node_modules' ? inModules : undefined)
      return [`\n/${within(this.base.root, to) ?? ''}`]
    })
    this.copies.finish()
    appendFileSync(join(this.base.root, '.git', 'info', 'exclude'), `${lent.join('')}\n`)
    if (existsSync(join(this.base.root, 'node_modules'))) this.supplyRemoved()
  }

  private ownPackage(name: string): string[] {
    const found = this.base.packages.filter((own) => own.name === name)
    return found.length === 1 ? found.map(({ folder }) => join(this.base.root, folder)) : []
  }

  /** Links the repository's own packages that the base needs and the change has uninstalled. */
  private supplyRemoved(): void {
    for (const before of this.base.packages) {
      const kept = counterpart(before, this.head.packages)?.needs ?? {}
      for (const name of Object.keys(before.needs)) {
        if (name in kept || !/^(?:@\w[\w.-]*\/)?\w[\w.-]*$/.test(name) || this.resolves(name, before.folder))
          continue
        const [own] = this.ownPackage(name)
        const path = join(this.base.root, 'node_modules', name)
        if (own === undefined || lstatSync(path, { throwIfNoEntry: false })) continue
        mkdirSync(dirname(path), { recursive: true })
        link(own, path)
      }
    }
  }

  private resolves(name: string, folder: string): boolean {
    if (existsSync(join(this.base.root, folder, 'node_modules', name))) return true
    return folder !== '.' && this.resolves(name, posix.dirname(folder))
  }
}
