import { posix } from 'node:path'
import { inTurn, listOf } from '../../support/collections.js'
import { globTest } from '../../support/globs.js'
import { isMapping, type Mapping } from '../../support/mapping.js'
import { messageOf, Problem } from '../../support/problem.js'
import { remembered } from '../../support/remembered.js'
import type { Snapshot } from './snapshot.js'

// TypeScript's own reader and get-tsconfig both read from the disk, and the base is only a commit.

/** A tsconfig with all that it extends. Its paths start from the repository's root, or from `${configDir}`. */
interface Options {
  baseUrl?: string
  /** With the folder of the file that holds them. */
  paths?: { patterns: Mapping; folder: string }
  include?: string[]
}

export interface Aliases {
  /** Where `paths` sends a name. A pattern other than `*` says that the name is local. */
  mapped: (name: string) => { places: string[]; isLocal: boolean }
  baseUrl: string | undefined
}

const OWN_FOLDER = '${configDir}'
const NO_JSON = /("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g

/** JSON, where comments and trailing commas are allowed. */
export function parseSettings(path: string, text: string): Mapping {
  // Blanks take their place, so that an error's position stays true.
  const blanked = (match: string, string?: string): string => string ?? match.replace(/./g, ' ')
  const json = text.replace(NO_JSON, blanked).replace(/("(?:[^"\\]|\\.)*")|,(?=\s*[}\]])/g, blanked)
  try {
    const data: unknown = json.trim() === '' ? {} : JSON.parse(json)
    if (isMapping(data)) return data
  } catch (error) {
    const [, position] = /position (\d+)/.exec(messageOf(error)) ?? []
    const line = position === undefined ? '' : `:${json.slice(0, Number(position)).split('\n').length}`
    throw new Problem(
      `${path}${line}: not valid JSON (${messageOf(error)}); mend it, since imports are resolved by it`,
    )
  }
  throw new Problem(`${path}: holds no JSON object; mend it, since imports are resolved by it`)
}

function textsIn(value: unknown): string[] {
  return listOf(value).filter((each) => typeof each === 'string')
}

/** The tsconfig and jsconfig files of one side. */
export class Tsconfigs {
  private readonly written = remembered((path: string) => this.snapshot.settings(path, parseSettings))
  private readonly projectsOf = remembered((config: string) => this.projects(config))

  constructor(
    private readonly snapshot: Snapshot,
    /** The places to which a name in one of the repository's packages may lead. */
    private readonly inPackage: (name: string) => Promise<string[]>,
  ) {}

  /** Those of the nearest configuration, or of the project among its references that includes the file. */
  async aliasesFor(path: string): Promise<Aliases | undefined> {
    const config = this.snapshot.nearest(path, 'tsconfig.json', 'jsconfig.json')
    const projects = config === undefined ? [] : await this.projectsOf(config)
    return (projects.find(({ includes }) => includes(path)) ?? projects[0])?.aliases
  }

  private async projects(
    config: string,
  ): Promise<{ includes: (path: string) => boolean; aliases: Aliases }[]> {
    const references = listOf((await this.written(config)).references)
      .filter(isMapping)
      .flatMap(({ path }) => textsIn(path))
    const referenced = references.flatMap((path) => this.fileAt([posix.join(config, '..', path)]) ?? [])
    return inTurn([config, ...referenced], async (file) => {
      const folder = posix.dirname(file)
      const placed = (path: string): string => posix.normalize(path.replace(OWN_FOLDER, folder))
      const { baseUrl, paths, include = [folder] } = await this.options(file, [])
      const base = baseUrl && placed(baseUrl)
      const mapped = pathsMatcher(paths?.patterns ?? {}, (target) =>
        placed(from(base ?? paths?.folder ?? folder, target)),
      )
      return {
        includes: globTest(include.map((glob) => `/${placed(glob)}`)),
        aliases: { mapped, baseUrl: base },
      }
    })
  }

  private async options(file: string, chain: readonly string[]): Promise<Options> {
    if (chain.includes(file)) {
      const way = [...chain, file].join(' → ')
      this.snapshot.repairOf(
        file,
        new Problem(`${file}: "extends" goes in a circle (${way}); remove one link`),
      )
      return {}
    }
    const { extends: parents, compilerOptions, include, files } = await this.written(file)
    const folder = posix.dirname(file)
    const options: Options = {}
    for (const name of textsIn(parents)) {
      // One that the commit does not hold is installed or generated, and is passed over.
      const parent = this.fileAt(
        name.startsWith('.') ? [posix.join(folder, name)] : await this.inPackage(name),
      )
      if (parent !== undefined) Object.assign(options, await this.options(parent, [...chain, file]))
    }
    const { baseUrl, paths } = isMapping(compilerOptions) ? compilerOptions : {}
    if (typeof baseUrl === 'string') options.baseUrl = from(folder, baseUrl)
    if (isMapping(paths)) options.paths = { patterns: paths, folder }
    if (include ?? files)
      options.include = [...textsIn(include), ...textsIn(files)].map((glob) => from(folder, glob))
    return options
  }

  private fileAt(places: readonly string[]): string | undefined {
    const spellings = places.flatMap((place) => [place, `${place}.json`, posix.join(place, 'tsconfig.json')])
    return spellings.find((path) => path.endsWith('.json') && this.snapshot.has(path))
  }
}

function from(folder: string, path: string): string {
  return path.startsWith(OWN_FOLDER) ? path : posix.join(folder, path)
}

/** As in TypeScript, an exact pattern wins, and then the one with the longest start. */
function pathsMatcher(patterns: Mapping, placed: (target: string) => string): Aliases['mapped'] {
  const rank = (pattern: string): number =>
    pattern.includes('*') ? pattern.indexOf('*') : Number.MAX_SAFE_INTEGER
  const ranked = Object.keys(patterns).sort((a, b) => rank(b) - rank(a))
  return (name) => {
    for (const pattern of ranked) {
      const [start = '', end] = pattern.split('*')
      if (
        end === undefined
          ? name !== start
          : !(name.startsWith(start) && name.slice(start.length).endsWith(end))
      )
        continue
      const middle = name.slice(start.length, name.length - (end?.length ?? 0))
      const places = textsIn(patterns[pattern]).map((target) => placed(target.replace('*', () => middle)))
      return { places, isLocal: pattern !== '*' && !places.some((place) => place.includes('node_modules')) }
    }
    return { places: [], isLocal: false }
  }
}
