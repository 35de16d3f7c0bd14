import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { devNull, homedir, tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { removeAfterUs } from '../../support/interrupts.js'
import { messageOf, Problem, quietly } from '../../support/problem.js'
import { once } from '../../support/remembered.js'
import { SNIFFED_BYTES } from '../../support/source/decode.js'
import { fieldsOf, indexRow } from './commit-tree.js'
import { type Entry, readEntry } from './disk.js'
import type { Git } from './git.js'
import type { Content } from './objects.js'

/** A converted file's id until git has been asked. No content has it, so none on disk is taken for it. */
const UNKNOWN_BLOB = '0'

interface Settings {
  /** Any text file may have been checked out with CRLF. */
  crlf: boolean
  attributesFile: string
}

/**
 * Git may store something other than what is on disk: other line ends, another encoding, a collapsed `$Id$`,
 * whatever a clean filter prints. The base and the action have only that form, so the work tree is read in it too.
 */
export class Conversions {
  readonly settings = once(() => readSettings(this.git))
  private readonly attributed = once(() => this.hasAttributes())
  /** The index's rows by path, less those of files in conflict. */
  private readonly rows = once(async () => {
    const rows = fieldsOf(await this.listing()).filter((row) => /^[HhSs]/.test(row))
    return new Map(rows.map((row) => [indexRow(row, 2).path, row]))
  })
  private readonly modified = once(
    async () =>
      new Set(fieldsOf(await this.git.run(['diff-files', '-z', '--name-only', '--ignore-submodules']))),
  )
  private readonly contents = new Map<string, Content>()

  constructor(
    private readonly git: Git,
    /** The output of `ls-files -z -v --stage --others`. */
    private readonly listing: () => Promise<string>,
  ) {}

  /** The entries, with a blob's id on each that a checkout converts. No filter runs yet. */
  async marked(entries: Entry[]): Promise<Entry[]> {
    const { crlf } = await this.settings()
    if (!crlf && !(await this.attributed())) return entries
    const paths = entries.flatMap(({ path, oid }) => (oid === undefined ? path : []))
    const converted = new Set(crlf ? paths : await convertedAmong(this.git, paths))
    if (converted.size === 0) return entries
    const [modified, rows] = await Promise.all([this.modified(), this.rows()])
    return entries.map((entry) => {
      const { path } = entry
      if (!converted.has(path)) return entry
      const row = rows.get(path)
      return { path, oid: row?.startsWith('H') && !modified.has(path) ? indexRow(row, 2).oid : UNKNOWN_BLOB }
    })
  }

  /** The entries ready to be read: each by `contentOf`, or else as it says. */
  async prepared(entries: readonly Entry[]): Promise<Entry[]> {
    if (entries.length === 0) return []
    const marked = await this.marked([...entries])
    const unknown = marked.filter((entry) => !this.contents.has(entry.path) && this.needsGit(entry))
    if (unknown.length > 0) {
      const rows = await this.rows()
      const paths = unknown.map(({ path }) => path)
      const staged = paths.flatMap((path) => rows.get(path)?.slice(2) ?? [])
      for (const [path, content] of await asAdded(this.git, paths, staged)) this.contents.set(path, content)
    }
    return marked.map((entry) => (entry.oid === UNKNOWN_BLOB ? { path: entry.path } : entry))
  }

  contentOf({ path, oid }: Entry): Content | null | undefined {
    return oid === undefined
      ? this.contents.get(path)
      : (readEntry(this.git.root, { path, oid }) ?? undefined)
  }

  /** An editor may have saved CRLF, which `text=auto` takes out again, where a checkout writes none. */
  private needsGit({ path, oid }: Entry): boolean {
    if (oid !== undefined && oid !== UNKNOWN_BLOB) return false
    const bytes = readEntry(this.git.root, { path })?.bytes
    if (!bytes) return false
    return oid === UNKNOWN_BLOB || (bytes.includes('\r\n') && !bytes.subarray(0, SNIFFED_BYTES).includes(0))
  }

  /** Few repositories have any, and asking git about every file would slow all the others. */
  private async hasAttributes(): Promise<boolean> {
    const listing = await this.listing()
    const files = [(await this.settings()).attributesFile, join(this.git.commonDir, 'info', 'attributes')]
    for (const { 0: name, index } of listing.matchAll(/\.gitattributes(?=\0)/g)) {
      const row = listing.slice(listing.lastIndexOf('\0', index) + 1, index + name.length)
      files.push(row.startsWith('?') ? row.slice(2) : indexRow(row, 2).path)
    }
    const converts = /\s(?:filter=|ident\b|working-tree-encoding=|eol=crlf)/
    // Git passes over an attributes file that it cannot read, too.
    const texts = files.map((file) => quietly(() => readFileSync(resolve(this.git.root, file), 'latin1')))
    return texts.some((text = '') => converts.test(text))
  }
}

async function readSettings(git: Git): Promise<Settings> {
  const { stdout } = await git.try(['config', '-z', '--get-regexp', '^core\\.(autocrlf|eol|attributesfile)$'])
  const pairs = fieldsOf(stdout.toString()).map((field) => field.split('\n'))
  const values = new Map(pairs.map(([key, value = 'true']) => [key, value]))
  const eol = values.get('core.eol') ?? 'native'
  return {
    crlf:
      /^(?:true|yes|on|1)$/i.test(values.get('core.autocrlf') ?? '') ||
      eol === 'crlf' ||
      (eol === 'native' && process.platform === 'win32'),
    attributesFile:
      values.get('core.attributesfile')?.replace(/^~(?=\/)/, homedir) ??
      join(process.env.XDG_CONFIG_HOME ?? join(homedir(), '.config'), 'git', 'attributes'),
  }
}

function lines(rows: readonly string[]): string {
  return rows.map((row) => `${row}\0`).join('')
}

async function convertedAmong(git: Git, paths: readonly string[]): Promise<string[]> {
  if (paths.length === 0) return []
  const fields = fieldsOf(await git.run(['check-attr', '-z', '--stdin', '--all'], { input: lines(paths) }))
  const converted: string[] = []
  for (let at = 0; at < fields.length; at += 3) {
    const [path = '', name = '', value] = fields.slice(at, at + 3)
    const converts = name === 'eol' ? value === 'crlf' : /^(?:filter|ident|working-tree-encoding)$/.test(name)
    if (converts && value !== 'unset') converted.push(path)
  }
  return converted
}

function scratchFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'ratchet-add-'))
  } catch (error) {
    throw new Problem(`${tmpdir()}: cannot be written (${messageOf(error)}); set TMPDIR to a folder that can`)
  }
}

/** What `git add` would store. It goes to a scratch index and object folder, so the repository gains nothing. */
async function asAdded(
  git: Git,
  paths: readonly string[],
  staged: readonly string[],
): Promise<Map<string, Content>> {
  const scratch = scratchFolder()
  const forget = removeAfterUs(scratch)
  try {
    mkdirSync(join(scratch, 'info'))
    writeFileSync(join(scratch, 'info', 'alternates'), `${join(git.commonDir, 'objects')}\n`)
    const env = { GIT_INDEX_FILE: join(scratch, 'index'), GIT_OBJECT_DIRECTORY: scratch }
    const quiet = [
      `hooksPath=${devNull}`,
      'fsmonitor=',
      'splitIndex=false',
      'safecrlf=false',
      'ignoreStat=false',
    ]
    const update = [...quiet.flatMap((setting) => ['-c', `core.${setting}`]), 'update-index', '-z']
    // Git leaves the line ends of a file alone if the index has it with CRLF.
    if (staged.length > 0) await git.run([...update, '--index-info'], { env, input: lines(staged) })
    await git.run([...update, '--add', '--remove', '--stdin'], { env, input: lines(paths) })
    const rows = fieldsOf(await git.run(['ls-files', '-z', '--stage'], { env })).map((row) => indexRow(row))
    const reader = git.newReader({ env })
    try {
      return new Map(
        await Promise.all(rows.map(async ({ path, oid }) => [path, await reader.read(oid)] as const)),
      )
    } finally {
      reader.close()
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 })
    forget()
  }
}
