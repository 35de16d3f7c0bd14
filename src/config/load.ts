import { type Config, isTree, measuresBase, needsFindings, type Ratchet, storesOf } from '../model/ratchet.js'
import { EXCUSE_KINDS } from '../model/schema.js'
import type { Tree } from '../repo/git/tree.js'
import { listOf } from '../support/collections.js'
import { attempt, caught, Problem } from '../support/problem.js'
import { settleBase } from './committed-reports.js'
import { expand, type Read, scopesOf } from './expand.js'
import { Flaws, placeText } from './flaws.js'
import { givingWay } from './giving-way.js'
import { idleSettings } from './idle-settings.js'
import { presetsFor, unguardedLanguages } from './languages.js'
import { fromRoot } from './named-file.js'
import { parseConfig, type ParsedFile, parseRatchet } from './parse.js'
import { doubtsAbout, type Draft, resolveRatchet } from './resolve.js'

export const CONFIG_PATHS = ['ratchet.yml', 'ratchet.yaml', '.github/ratchet.yml', '.github/ratchet.yaml']
export const DEFAULT_CONTEXT = 'ratchet'

/** The configuration itself is wrong, as opposed to unreachable. */
export class ConfigProblem extends Problem {
  constructor(
    message: string,
    /** The status prefix, when that much could be read, so that the error is posted where people look. */
    readonly context?: string,
  ) {
    super(message)
  }
}

/** With no file and no preset, a run would measure nothing and look like a pass. */
export function requireRatchets({ path, ratchets }: Config): void {
  if (path !== null || ratchets.length > 0) return
  throw new ConfigProblem(
    'There is no ratchet.yml, and no preset fits these files; write one with "ratchet init"',
  )
}

type Tracked = Pick<Tree, 'tracked'>

export interface ConfigFile {
  path: string
  bytes: Buffer
}

/** The head's ratchets: the named file, else the usual one, else the presets for the languages found. */
export async function loadConfig(
  tree: Tree,
  named: string | null,
  folders: readonly string[] = [],
): Promise<Config> {
  // An earlier step may have generated a file that the commit does not hold.
  const read: Read = async (path) => (await tree.readFile(path)) ?? tree.readFromDisk(path)
  if (named !== null) {
    const bytes = await read(named)
    if (!bytes)
      throw new ConfigProblem(`${named}: no such file; check the path, or create it with "ratchet init"`)
    return configFrom({ path: named, bytes }, read, tree)
  }
  const candidates = [
    ...folders.flatMap((folder) => CONFIG_PATHS.map((path) => `${folder}/${path}`)),
    ...CONFIG_PATHS,
  ]
  const found = await tree.readFiles(candidates)
  const [path, other] = candidates.filter((candidate) => found.has(candidate))
  const chosen = path ?? candidates.find((candidate) => tree.readFromDisk(candidate))
  const config =
    chosen === undefined
      ? await presetConfig(tree)
      : await configFrom(
          { path: chosen, bytes: found.get(chosen) ?? (await read(chosen)) ?? Buffer.of() },
          read,
          tree,
        )
  if (path && other && folders.length === 0)
    config.remarks.push(`${other} is ignored, because ${path} comes first.`)
  return { ...config, searched: candidates }
}

/** The base's configuration. Null when it has none; a `ConfigProblem` when it is broken, which must not block its repair. */
export async function loadBaseConfig(
  base: Tree,
  head: Tree,
  config: Config,
): Promise<Config | ConfigProblem | null> {
  const candidates = config.searched ?? [config.path ?? [], CONFIG_PATHS].flat()
  const found = await base.readFiles(candidates)
  const path = candidates.find((candidate) => found.has(candidate))
  const bytes = path === undefined ? undefined : found.get(path)
  if (path === undefined || !bytes) return null
  // A second configuration added beside the usual one does not replace it; one that it was moved to does.
  if (!config.searched && path !== config.path && (await head.readFile(path))) return null
  if (path === config.path && config.files.length === 1 && (await head.readFile(path))?.equals(bytes))
    return config
  // A file that no commit holds, such as an installed package's, is the same for both sides.
  const read: Read = async (file) => (await heldBy(base, file)) ?? head.readFromDisk(file)
  const loaded = await attempt(() => configFrom({ path, bytes }, read, base))
  if (loaded instanceof Problem && !(loaded instanceof ConfigProblem)) throw loaded
  return loaded
}

/** A commit's copy of a file, also where a workspace's link in `node_modules` leads to it. */
export async function heldBy(tree: Tree, file: string): Promise<Buffer | null> {
  return (await tree.readFile(file)) ?? tree.readFile(fromRoot(tree.root, tree.root, file))
}

/** `tree` says which reports git tracks. */
export async function configFrom({ path, bytes }: ConfigFile, read: Read, tree?: Tracked): Promise<Config> {
  const flaws = new Flaws()
  return assemble(path, parseConfig(path, bytes, flaws), read, flaws, tree)
}

/** A configuration of one ratchet that was given as inputs or flags. `file` names them in errors. */
export async function singleConfig(
  name: string,
  keys: object,
  file: string,
  flags: Partial<Record<string, string>> = {},
): Promise<Config> {
  const flaws = new Flaws()
  const given = Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined))
  const ratchets = [parseRatchet(name, given, (key = '') => ({ file, flag: flags[key] }), flaws)]
  return assemble(null, { keys: {}, at: { file }, places: {}, ratchets }, readNothing, flaws)
}

/** The ratchets of a tree that has no configuration. */
export async function presetConfig(tree: Tree): Promise<Config> {
  const paths = await tree.paths()
  const presets = presetsFor(paths)
  const parsed = { keys: { extends: presets }, at: { file: 'presets' }, places: {}, ratchets: [] }
  const config = await assemble(null, parsed, readNothing, new Flaws())
  const used =
    presets.length > 0 ? `these presets were used: ${presets.join(', ')}` : 'no preset fits these files'
  const remark = `There is no ratchet.yml, so ${used}. "ratchet init" writes one.`
  return { ...config, remarks: [...unguardedLanguages(paths), remark] }
}

function readNothing(): Promise<null> {
  return Promise.resolve(null)
}

async function assemble(
  path: string | null,
  parsed: ParsedFile,
  read: Read,
  flaws: Flaws,
  tree?: Tracked,
): Promise<Config> {
  const files = path === null ? [] : [path]
  const drafts = givingWay(await expand(parsed, [...files], { read, flaws, files }))
  const ratchets = drafts.map((draft) => resolveRatchet(draft, flaws)).filter((ratchet) => ratchet !== null)
  const { context = DEFAULT_CONTEXT, trunks, store = 'statuses', excuses = [...EXCUSE_KINDS] } = parsed.keys
  const config: Config = {
    path,
    files,
    scopes: [...scopesOf(parsed).values()]
      .flatMap((folders) => folders ?? [])
      .map((folder) => ({ folder, at: placeText(parsed.places.extends ?? parsed.at) })),
    ratchets,
    context,
    trunks: listOf(trunks),
    store: listOf(store),
    excuses: listOf(excuses),
    remarks:
      ratchets.length === 0 && path !== null
        ? [`${path} has no ratchets, so nothing is guarded.`]
        : ratchets.flatMap(doubtsAbout),
    warnings: drafts.flatMap(idleSettings),
  }
  const { exclude } = parsed.places
  if (exclude && !ratchets.some(isTree))
    config.warnings.push(`${placeText(exclude)}: "exclude" can do nothing here: it is for tree ratchets.`)
  for (const ratchet of ratchets) {
    const draft = drafts.find(({ name }) => name === ratchet.name)
    if (ratchet.kind === 'tree' || !draft) continue
    await settleBase(ratchet, draft, config, { tree, flaws })
    await checkJsonPath(draft, flaws)
    const flaw = storageFlaw(ratchet, config)
    if (flaw !== undefined) flaws.add(ratchet.place, flaw)
  }
  if (flaws.found.length > 0) throw new ConfigProblem(flaws.lines.join('\n'), context)
  return config
}

/** The library is loaded only for a ratchet that needs it. */
async function checkJsonPath({ keys: { fields, path }, places, at }: Draft, flaws: Flaws): Promise<void> {
  if (!fields || path === undefined) return
  const { JsonPath } = await import('../support/json-path.js')
  const query = caught(() => new JsonPath(path))
  if (query instanceof Problem)
    flaws.add(
      places.path ?? at,
      `beside "fields", "path" must be a JSONPath (${query.message}); write one such as $.results[*]`,
    )
}

function storageFlaw(ratchet: Ratchet, config: Config): string | undefined {
  const { name, policy } = ratchet
  if (measuresBase(ratchet)) return undefined
  if (needsFindings(ratchet) && !config.store.includes('notes')) {
    const key = policy.strict ? 'strict' : 'per'
    const file = ratchet.kind === 'build' ? listOf(ratchet.definition.file).join(', ') : ''
    return `"${key}" needs the base's findings, and a status holds only a total; add "store: [statuses, notes]" at the top level, or "on-missing-base: measure" here${file && `. Or add ${file} to git, if it is meant to be committed`}`
  }
  if (policy.goal === 'none' || storesOf(ratchet, config).length > 0) return undefined
  return `"${name}" has a goal but nowhere to store its value; let it post a status, or add notes to "store"`
}
