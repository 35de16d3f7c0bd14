import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { Problem } from '../../support/problem.js'
import { namesIn, type Scratch, within } from '../scratch.js'

/**
 * Every Python runs this as it starts, whichever environment it belongs to, once the editable installs are on its path.
 * It turns those towards the base, notes where packages came from, and hands over to any module of the same name.
 */
const STARTUP = `
import atexit, os, site, sys

def moved(path):
    real = os.path.realpath(path) + os.sep
    installed = real.startswith(os.path.realpath(sys.prefix) + os.sep) and sys.prefix.startswith((HEAD, BASE))
    if installed or '-packages' + os.sep in real[len(HEAD):] or real.startswith(BASE + os.sep):
        return path
    return BASE + real[len(HEAD):-1] if real.startswith(HEAD + os.sep) and os.path.isabs(path) else path

def note(kind, paths):
    with open(os.path.join(HERE, kind), 'ab') as log:
        log.write(b''.join(os.fsencode(path) + b'\\n' for path in paths))

def note_modules():
    files = [getattr(module, '__dict__', {}).get('__file__') for name, module in list(sys.modules.items()) if '.' not in name]
    note('modules', [os.path.realpath(file) for file in files if isinstance(file, str)])

sys.path[:] = [moved(path) for path in sys.path if path != HERE]
for name, finder in list(sys.modules.items()):
    if name.startswith('__editable__'):
        mapping = getattr(finder, 'MAPPING', {})
        mapping.update({package: moved(path) for package, path in mapping.items()})
        for paths in getattr(finder, 'NAMESPACES', {}).values():
            paths[:] = [moved(path) for path in paths]
note('sites', [os.path.realpath(path) for path in site.getsitepackages() + [site.getusersitepackages()]])
atexit.register(note_modules)

this = sys.modules.pop(__name__)
try:
    import sitecustomize
except ImportError:
    sys.modules[__name__] = this
`

/** The files through which an installed package points at its source. */
const POINTER = /\.pth$|\.egg-link$|^_+editable_.*\.py$/

/** Keeps Python at the base from the head's code, though the environment is shared. */
export class Python {
  private readonly folder: string

  constructor(
    private readonly headRoot: string,
    private readonly scratch: Scratch,
  ) {
    this.folder = join(scratch.folder, '.python')
    const paths = { HEAD: headRoot, BASE: scratch.root, HERE: this.folder }
    const constants = Object.entries(paths).map(([name, path]) => `${name} = ${JSON.stringify(path)}\n`)
    mkdirSync(this.folder)
    writeFileSync(join(this.folder, 'sitecustomize.py'), constants.join('') + STARTUP)
  }

  environment({ PYTHONPATH }: Record<string, string>): Record<string, string> {
    return { PYTHONPATH: [this.folder, PYTHONPATH].filter(Boolean).join(delimiter) }
  }

  /** Throws if Python has imported the head's code since the last call. */
  refuseHeadModules(): void {
    const modules = this.noted('modules')
    rmSync(join(this.folder, 'modules'), { force: true })
    for (const { site, info } of this.distributions()) {
      const origin = textOf(join(info, 'direct_url.json'))
      const isCopy = origin.includes('"dir_info"') && !/"editable": *true/.test(origin)
      const [, url = ''] = /"url": *"([^"]*)"/.exec(origin) ?? []
      if (!isCopy || !`${url}/`.startsWith(`${pathToFileURL(this.headRoot).href}/`)) continue
      const files = textOf(join(info, 'RECORD')).match(/^[^,\n]+/gm) ?? []
      const used = files.map((file) => resolve(site, file)).find((file) => modules.includes(file))
      if (used !== undefined)
        throw new Problem(
          `Python imported ${used}, an installed copy of the head's code; install it with "pip install -e", or in "base-setup"`,
        )
    }
  }

  /** `pip install -e .` at the base leaves a shared environment pointing there. */
  restore(): void {
    const pointers = [
      ...this.noted('sites').flatMap((site) =>
        namesIn(site).flatMap((name) => (POINTER.test(name) ? join(site, name) : [])),
      ),
      ...this.distributions().map(({ info }) => join(info, 'direct_url.json')),
    ]
    const spellings = [
      (root: string) => pathToFileURL(root).href,
      (root: string) => JSON.stringify(root).slice(1, -1),
      (root: string) => root,
    ]
    for (const file of pointers) {
      const text = textOf(file)
      const restored = spellings.reduce(
        (now, spelt) => now.replaceAll(spelt(this.scratch.root), () => spelt(this.headRoot)),
        text,
      )
      if (restored !== text && within(this.scratch.folder, file) === null) writeFileSync(file, restored)
    }
  }

  private distributions(): { site: string; info: string }[] {
    return this.noted('sites').flatMap((site) =>
      namesIn(site).flatMap((name) => (name.endsWith('.dist-info') ? { site, info: join(site, name) } : [])),
    )
  }

  private noted(kind: 'sites' | 'modules'): string[] {
    return [...new Set(textOf(join(this.folder, kind)).split('\n').filter(Boolean))]
  }
}

function textOf(file: string): string {
  return existsSync(file) ? readFileSync(file, 'utf8') : ''
}
