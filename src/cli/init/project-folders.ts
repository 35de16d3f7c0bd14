import { posix } from 'node:path'
import { type FormatName, FORMATS } from '../../model/formats.js'
import type { RatchetKeys } from '../../model/schema.js'
import { remembered } from '../../support/remembered.js'
import type { Inventory, Manifest } from './fitting-presets.js'
import type { Entry } from './starter.js'

/** How each package manager installs, runs a program and runs a script, by its lock file. */
const MANAGERS = [
  {
    lock: 'pnpm-lock.yaml',
    install: 'pnpm install --frozen-lockfile',
    exec: 'pnpm exec',
    build: 'pnpm run build',
  },
  { lock: 'yarn.lock', install: 'yarn install', exec: 'npx', build: 'yarn run build' },
  { lock: 'bun.lock', install: 'bun install', exec: 'bunx', build: 'bun run build' },
  { lock: 'package-lock.json', install: 'npm ci', exec: 'npx', build: 'npm run build' },
]
const NO_LOCK = { install: 'npm install', exec: 'npx', build: 'npm run build' }

/** More projects than this would bury the rest of the file. */
const MOST_PROJECTS = 3

const INSTALLED = 'Install the dependencies in an earlier step of the workflow.'

/** One project's folder, which is `.` for the root. */
export class Folder {
  constructor(
    readonly path: string,
    private readonly inventory: Inventory,
  ) {}

  file(name: string): string {
    return posix.join(this.path, name)
  }

  has(name: string): boolean {
    return this.inventory.paths.includes(this.file(name))
  }

  get manifest(): Manifest | undefined {
    return this.inventory.manifests.find(({ folder }) => folder === this.path)
  }

  get manager(): typeof NO_LOCK {
    const isLocked = ({ lock }: (typeof MANAGERS)[number]): boolean => this.inventory.paths.includes(lock)
    return MANAGERS.find(({ lock }) => this.has(lock)) ?? MANAGERS.find(isLocked) ?? NO_LOCK
  }

  name(tool: string): string {
    return this.path === '.' ? tool : `${tool}-${this.path.replace(/\W+/g, '-')}`
  }

  command(line: string): string {
    return this.path === '.' ? line : `cd "${this.path}" && ${line}`
  }

  measured(tool: string, line: string, format: FormatName): Entry {
    const keys: RatchetKeys = { run: this.command(line), format, 'on-missing-base': 'measure' }
    return { name: this.name(tool), comment: INSTALLED, keys }
  }

  reported(tool: string, line: string, report: string, format: FormatName): Entry {
    const keys: RatchetKeys = { file: this.file(report), format }
    if (FORMATS[format].gives === 'coverage') Object.assign(keys, { metric: 'changed-lines', min: '80%' })
    // The other projects' files are not missing from its report.
    if (this.path !== '.') keys.include = `/${this.path}`
    return { name: this.name(tool), comment: `An earlier step must run: ${this.command(line)}`, keys }
  }
}

/** The root if it is one of these folders, else the largest of them. */
export function projects(folders: readonly string[], inventory: Inventory): Folder[] {
  const sizeOf = remembered(
    (folder: string) => inventory.own.filter((path) => path.startsWith(`${folder}/`)).length,
  )
  const chosen = folders.includes('.') ? ['.'] : [...new Set(folders)].sort((a, b) => sizeOf(b) - sizeOf(a))
  return chosen.slice(0, MOST_PROJECTS).map((path) => new Folder(path, inventory))
}
