import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Problem } from '../../support/problem.js'
import { namesIn, type Scratch } from '../scratch.js'
import { STARTUP } from './python-startup.js'

/** Keeps Python at the base from reading the head's code, and from changing the user's packages. */
export class Python {
  private readonly folder: string

  constructor(private readonly scratch: Scratch) {
    this.folder = join(scratch.folder, '.python')
    const paths = { HEAD: scratch.realRoot, BASE: scratch.root, HERE: this.folder }
    const constants = Object.entries(paths).map(([name, path]) => `${name} = ${JSON.stringify(path)}\n`)
    mkdirSync(this.folder)
    writeFileSync(join(this.folder, 'sitecustomize.py'), constants.join('') + STARTUP)
  }

  environment(env: Record<string, string>): Record<string, string> {
    const path = Object.keys(env).find((name) => /^path$/i.test(name)) ?? 'PATH'
    const before = (folder: string, others?: string): string =>
      [folder, others].filter(Boolean).join(delimiter)
    return {
      PYTHONPATH: before(this.folder, env.PYTHONPATH),
      [path]: before(join(this.folder, 'bin'), env[path]),
      // Through this, a command that sets its own PYTHONPATH still finds what pip has installed for the base.
      ...(existsSync(join(this.folder, 'lib')) && { PYTHONUSERBASE: this.folder }),
      // This stops a pip that skips the start-up module, which lifts it for any other.
      PIP_REQUIRE_VIRTUALENV: '1',
    }
  }

  /** Throws if Python was kept from a write. A script may have gone on without the packages that it asked for. */
  refuseWrites(): void {
    const [path] = this.noted('refused')
    if (path !== undefined)
      throw new Problem(
        `Python was stopped from changing ${path.replace(/(?<=-packages)[\\/].*/, '')}, which is yours; the base gets a copy of the active environment and of a checkout named as "../NAME", so have the commands use those and no full path, or make an environment in "base-setup"`,
      )
  }

  /** Throws if Python has imported the head's code since the last call. */
  refuseHeadModules(): void {
    const modules = this.noted('modules')
    rmSync(join(this.folder, 'modules'), { force: true })
    for (const { site, info } of this.distributions()) {
      const origin = textOf(join(info, 'direct_url.json'))
      const isCopy = origin.includes('"dir_info"') && !/"editable": *true/.test(origin)
      const [, url = ''] = /"url": *"([^"]*)"/.exec(origin) ?? []
      if (!isCopy || !`${url}/`.startsWith(`${pathToFileURL(this.scratch.realRoot).href}/`)) continue
      const files = textOf(join(info, 'RECORD')).match(/^[^,\n]+/gm) ?? []
      const used = files.map((file) => resolve(site, file)).find((file) => modules.includes(file))
      if (used !== undefined)
        throw new Problem(
          `Python imported ${used}, an installed copy of the head's code; install it with "pip install -e", or in "base-setup"`,
        )
    }
  }

  private distributions(): { site: string; info: string }[] {
    return this.noted('sites').flatMap((site) =>
      namesIn(site).flatMap((name) => (name.endsWith('.dist-info') ? { site, info: join(site, name) } : [])),
    )
  }

  private noted(kind: 'sites' | 'modules' | 'refused'): string[] {
    return [...new Set(textOf(join(this.folder, kind)).split('\n').filter(Boolean))]
  }
}

function textOf(file: string): string {
  return existsSync(file) ? readFileSync(file, 'utf8') : ''
}
