import { isDeepStrictEqual } from 'node:util'
import { ConfigText } from '../../config/edit.js'
import { Flaws } from '../../config/flaws.js'
import { presetsFor } from '../../config/languages.js'
import { configFrom, loadConfig } from '../../config/load.js'
import { parseRatchet, yamlDocument } from '../../config/parse.js'
import { resolveRatchet } from '../../config/resolve.js'
import { type Config, findRatchet, sameName } from '../../model/ratchet.js'
import type { SettingKeys } from '../../model/schema.js'
import type { Tree } from '../../repo/git/tree.js'
import { listOf } from '../../support/collections.js'
import { LIMITS } from '../../support/limits.js'
import { Problem } from '../../support/problem.js'
import { saveFile } from '../../support/save-file.js'
import { configHeading } from '../init/starter.js'
import type { Project } from '../project/project.js'

export type Inherited = Exclude<NonNullable<SettingKeys['extends']>, unknown[]>

type Data = SettingKeys & { ratchets?: Record<string, unknown> | null }

/** What is wrong with one ratchet taken alone. `file` says where it came from. */
export function flawsOf(name: string, keys: object, file: string): string[] {
  const flaws = new Flaws()
  resolveRatchet({ ...parseRatchet(name, keys, () => ({ file }), flaws), preset: null, ignored: [] }, flaws)
  return flaws.found.map(({ text }) => text)
}

/** Additions to a configuration. They reach the disk only once the result has been loaded again. */
export class Addition {
  private readonly text: ConfigText
  /** What the text must say after the edits. */
  private readonly data: Data

  private constructor(
    private readonly tree: Tree,
    readonly path: string,
    readonly isNew: boolean,
    readonly before: Config,
    bytes: Buffer,
  ) {
    this.text = new ConfigText(bytes)
    this.data = dataOf(bytes) ?? {}
  }

  /** Without a file, it starts one that keeps the presets which run when there is none. */
  static async open({ tree, named }: Project, file: string | undefined): Promise<Addition> {
    const path = file === undefined ? ((await loadConfig(tree, null)).path ?? 'ratchet.yml') : named(file)
    const found = await tree.readFile(path)
    const bytes = found ?? Buffer.from(configHeading(presetsFor(await tree.paths())))
    const before = await configFrom({ path, bytes }, (other) => tree.readFile(other), tree)
    return new Addition(tree, path, found === null, before, bytes)
  }

  /** Where the name is in use already, if it is. */
  placeOf(name: string): string | undefined {
    const ratchet = findRatchet(this.before, name)
    if (ratchet) return ratchet.preset === null ? ratchet.at : `the preset ${ratchet.preset}`
    return Object.keys(this.data.ratchets ?? {}).some((other) => sameName(other, name))
      ? this.path
      : undefined
  }

  addRatchet(name: string, keys: object): void {
    this.text.addRatchet(name, keys)
    this.data.ratchets = { ...this.data.ratchets, [name]: keys }
  }

  /** False when it was there already. */
  extend(source: Inherited): boolean {
    const present = listOf(this.data.extends)
    if (present.some((other) => isDeepStrictEqual(other, source))) return false
    this.text.addItem('extends', source)
    this.data.extends = [...present, source]
    return true
  }

  /** The configuration as it will be. */
  load(): Promise<Config> {
    const { path, tree } = this
    const { bytes } = this.text
    if (!isDeepStrictEqual(dataOf(bytes), this.data)) {
      throw new Problem(
        `${path}: its layout allows no safe edit, so it is left as it was; make the edit by hand`,
      )
    }
    return configFrom({ path, bytes }, (file) => tree.readFile(file), tree)
  }

  save(): void {
    saveFile(this.tree.root, this.path, this.text.bytes)
  }
}

/** Null when the text is not YAML. */
function dataOf(bytes: Buffer): Data | null {
  const document = yamlDocument(bytes)
  if (document.errors.length > 0) return null
  return (document.toJS({ maxAliasCount: LIMITS.yamlAliases }) as Data | null) ?? {}
}
