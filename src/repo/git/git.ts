import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process'
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { devNull } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { onInterrupt } from '../../support/interrupts.js'
import { LIMITS } from '../../support/limits.js'
import { attempt, codeOf, Problem } from '../../support/problem.js'
import { ObjectReader } from './objects.js'

export interface GitOptions {
  /** Accept a repository that another user owns, as a container job's checkout is. */
  trustOwner?: boolean
  /** For a remote on that server which refuses git's own credentials. */
  credentials?: { serverUrl: string; token: string }
  /** It is not the repository that a hook's variables speak of. */
  nested?: boolean
}

export interface RunOptions {
  input?: string | Buffer
  env?: Record<string, string>
  timeoutSeconds?: number
  /** Git writes files that an interrupt removes, so it must be stopped first. */
  stopsWithUs?: boolean
}

export interface Exit {
  code: number | null
  stdout: Buffer
  stderr: string
}

/** Prompts off, messages in English, and nothing that lets settings change what an object or a path means. */
const ENVIRONMENT = {
  GIT_TERMINAL_PROMPT: '0',
  GCM_INTERACTIVE: 'never',
  GIT_OPTIONAL_LOCKS: '0',
  GIT_NO_REPLACE_OBJECTS: '1',
  GIT_LITERAL_PATHSPECS: '1',
  LC_ALL: 'C',
}

/** What git tells a hook of its repository. They would lead git astray in any other. */
export const HOOK_VARIABLE =
  /^GIT_(?:DIR|WORK_TREE|IMPLICIT_WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|CONFIG|(?:GRAFT|SHALLOW)_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|QUARANTINE_PATH)$/

/** The oldest git that has every flag used here. */
const OLDEST = { major: 2, minor: 30 }
/** How git exits on a flag that it does not know. */
const USAGE_CODE = 129

/** The one gateway to git. Arguments are arrays; nothing passes through a shell. */
export class Git {
  private reader: ObjectReader | undefined

  private constructor(
    readonly root: string,
    /** This work tree's own git folder. */
    readonly gitDir: string,
    /** The git folder that all work trees share. */
    readonly commonDir: string,
    private readonly options: GitOptions,
  ) {}

  /** Null when the folder is in no repository, or git is not installed. */
  static async open(folder: string, options: GitOptions = {}): Promise<Git | null> {
    const top = enclosingRepository(realpathSync(folder))
    if (top === null) return null
    // Starting a process is the largest cost of a small run, and the object reader is needed anyway.
    if (hasUsualLayout(top)) {
      const git = new Git(top, join(top, '.git'), join(top, '.git'), options)
      if (!((await attempt(() => git.objects.find('HEAD'))) instanceof Problem)) return git
    }
    const exit = await new Git(top, '', '', options)
      .try(['rev-parse', '--show-toplevel', '--absolute-git-dir', '--git-common-dir'])
      .catch((error: unknown) => {
        if (codeOf(error) === 'ENOENT') return null
        throw error
      })
    if (!exit || exit.stderr.includes('not a git repository')) return null
    if (exit.code !== 0) throw new Problem(`git cannot read the repository at ${top}: ${exit.stderr.trim()}`)
    const [root = top, gitDir = '', commonDir = ''] = exit.stdout.toString().split('\n')
    return new Git(resolve(root), gitDir, resolve(top, commonDir), options)
  }

  /** The submodule that is checked out at a path, if one is. */
  async submodule(path: string): Promise<Git | null> {
    const folder = join(this.root, path)
    return existsSync(join(folder, '.git')) ? Git.open(folder, { ...this.options, nested: true }) : null
  }

  /** Standard output, or a `Problem` with git's own words. */
  async run(args: readonly string[], options?: RunOptions): Promise<string> {
    const { code, stdout, stderr } = await this.try(args, options)
    if (code !== 0)
      throw (
        (await this.tooOld()) ??
        new Problem(`git ${args.find((arg) => /^[a-z][a-z-]*$/.test(arg)) ?? ''} failed: ${stderr.trim()}`)
      )
    return stdout.toString()
  }

  /** The first line of standard output, or null when git says no. */
  async ask(args: readonly string[], options?: RunOptions): Promise<string | null> {
    const { code, stdout } = await this.try(args, options)
    return code === 0 ? (stdout.toString().split('\n', 1)[0] ?? '') : null
  }

  /** A flag that an old git refuses must not pass for the answer "no". */
  async try(args: readonly string[], options?: RunOptions): Promise<Exit> {
    const exit = await this.finish(args, options)
    const tooOld = exit.code === USAGE_CODE && (await this.tooOld())
    if (tooOld) throw tooOld
    return exit
  }

  /** Asked only after a failure, which spares every other run a process. */
  async tooOld(): Promise<Problem | undefined> {
    const said = (await this.finish(['--version'])).stdout.toString()
    const [version, major, minor] = /(\d+)\.(\d+)\S*/.exec(said) ?? []
    if (version === undefined || (Number(major) - OLDEST.major || Number(minor) - OLDEST.minor) >= 0)
      return undefined
    return new Problem(
      `git ${version} is too old; install git ${OLDEST.major}.${OLDEST.minor} or later, in a container job before the checkout`,
    )
  }

  private finish(args: readonly string[], options: RunOptions = {}): Promise<Exit> {
    return new Promise((done, fail) => {
      const child = this.start(args, options)
      if (options.stopsWithUs)
        child.on(
          'exit',
          onInterrupt(() => child.kill('SIGKILL')),
        )
      const stdout: Buffer[] = []
      const stderr: Buffer[] = []
      child.stdout.on('data', (chunk: Buffer) => stdout.push(chunk))
      child.stderr.on('data', (chunk: Buffer) => stderr.push(chunk))
      child.on('error', fail)
      child.on('exit', () => {
        // A transport helper that outlives git would hold the pipes open.
        if (child.killed)
          done({ code: null, stdout: Buffer.of(), stderr: 'it took too long and was stopped' })
      })
      child.on('close', (code) =>
        done({ code, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr).toString() }),
      )
      child.stdin.end(options.input)
    })
  }

  /**
   * Talks to a remote with git's own credentials, then with our token. The token travels in the
   * environment of that one process, with hooks off, and is sent to its own server only.
   */
  async contact(args: readonly string[], more: RunOptions = {}): Promise<Exit> {
    const quiet = [
      '-c',
      `core.hooksPath=${devNull}`,
      '-c',
      'gc.auto=0',
      '-c',
      'maintenance.auto=false',
      ...args,
    ]
    const options = { ...more, timeoutSeconds: LIMITS.gitNetworkSeconds }
    const exit = await this.try(quiet, options)
    const { credentials } = this.options
    if (exit.code === 0 || exit.code === null || !credentials) return exit
    const key = `http.${credentials.serverUrl.replace(/\/*$/, '/')}.extraheader`
    const basic = Buffer.from(`x-access-token:${credentials.token}`).toString('base64')
    // The empty value drops a header that checkout left; two would be refused.
    const settings = [`${key}=`, `${key}=Authorization: Basic ${basic}`]
    // This is how git hands `-c` to its own children. GIT_CONFIG_COUNT would take git 2.31.
    const quoted = settings.map((setting) => `'${setting.replaceAll("'", "'\\''")}'`)
    const env = {
      ...more.env,
      GIT_CONFIG_PARAMETERS: [process.env.GIT_CONFIG_PARAMETERS, ...quoted].filter(Boolean).join(' '),
    }
    return this.try(quiet, { ...options, env })
  }

  /** One long-lived process serves every object that a run reads. */
  get objects(): ObjectReader {
    return (this.reader ??= this.newReader())
  }

  /** The caller closes it. */
  newReader(options?: RunOptions): ObjectReader {
    return new ObjectReader(this.start(['cat-file', '--batch'], options))
  }

  close(): void {
    this.reader?.close()
    this.reader = undefined
  }

  private start(
    args: readonly string[],
    { env, timeoutSeconds }: RunOptions = {},
  ): ChildProcessWithoutNullStreams {
    const trust = this.options.trustOwner ? trusting(this.root) : []
    // Older gits do not know that variable, but cannot fetch when no protocol is allowed.
    const offline = env?.GIT_NO_LAZY_FETCH ? { GIT_ALLOW_PROTOCOL: 'none' } : {}
    const inherited = Object.entries(process.env).filter(
      ([name]) =>
        !/^INPUT_|^GIT_\w+_PATHSPECS$/.test(name) && !(this.options.nested && HOOK_VARIABLE.test(name)),
    )
    const child = spawn('git', [...trust, ...args], {
      cwd: this.root,
      env: { ...Object.fromEntries(inherited), ...ENVIRONMENT, ...offline, ...env },
      timeout: timeoutSeconds === undefined ? undefined : timeoutSeconds * 1000,
      windowsHide: true,
    })
    // Git may stop reading early; its exit code tells the story.
    child.stdin.on('error', () => undefined)
    return child
  }
}

/** Before 2.38 git ignores `safe.directory` as a flag, but none asks who owns a repository that is named outright. */
function trusting(root: string): string[] {
  const gitDir = join(root, '.git')
  const isForeign = (path: string): boolean => statSync(path).uid !== process.geteuid?.()
  const named = !isRedirected() && existsSync(gitDir) && [root, gitDir].some(isForeign)
  return [
    ...['-c', `safe.directory=${root.replaceAll('\\', '/')}`],
    ...(named ? [`--git-dir=${gitDir}`, `--work-tree=${root}`] : []),
  ]
}

function isRedirected(): boolean {
  return ['GIT_DIR', 'GIT_WORK_TREE', 'GIT_COMMON_DIR'].some((name) => name in process.env)
}

function hasUsualLayout(top: string): boolean {
  const config = join(top, '.git', 'config')
  return !isRedirected() && existsSync(config) && !/worktree/i.test(readFileSync(config, 'latin1'))
}

function enclosingRepository(folder: string): string | null {
  if (existsSync(join(folder, '.git'))) return folder
  return dirname(folder) === folder ? null : enclosingRepository(dirname(folder))
}
