import { existsSync } from 'node:fs'
import { join, posix } from 'node:path'
import { presetsFor } from '../../config/languages.js'
import { Workspace } from '../../measure/workspace.js'
import type { RatchetKeys } from '../../model/schema.js'
import type { Tree } from '../../repo/git/tree.js'
import { inTurn } from '../../support/collections.js'
import { isMapping } from '../../support/mapping.js'
import { decode } from '../../support/source/decode.js'
import type { Inventory, Manifest } from './fitting-presets.js'
import { Folder, projects } from './project-folders.js'
import type { Entry } from './starter.js'
import { USUAL_TOOLS, type UsualTool } from './usual-tools.js'
import { WorkspaceCommands } from './workspace-commands.js'

/** The files in which Python's tools are set up or asked for. */
const PYTHON_SETTINGS =
  /^(?:pyproject\.toml|setup\.cfg|tox\.ini|\.?mypy\.ini|\.?ruff\.toml|\.coveragerc|\.pre-commit-config\.yaml|Pipfile|[\w-]*requirements[\w/-]*\.(?:txt|in))$/
const TEST_RUNNERS = {
  vitest: 'vitest run --coverage --coverage.reporter=lcov',
  jest: 'jest --coverage',
  c8: 'c8 --reporter=lcov npm test',
  nyc: 'nyc --reporter=lcov npm test',
}
const ESLINT_CONFIG = /^eslint\.config\.|^\.eslintrc/
const LCOV = 'coverage/lcov.info'
const BUILD_FOLDERS = ['dist', 'build', 'out']

function foldersWith(file: RegExp, { own }: Inventory): string[] {
  return own.filter((path) => file.test(posix.basename(path))).map((path) => posix.dirname(path))
}

async function textOf(tree: Tree, paths: readonly string[]): Promise<string> {
  return [...(await tree.readFiles(paths))].map(([path, bytes]) => `${path}\n${decode(bytes)}`).join('\n')
}

/** Ratchets for the tools that the project has. */
export async function toolRatchets(tree: Tree, inventory: Inventory): Promise<Entry[]> {
  const languages = presetsFor(inventory.own)
  return [
    ...(await nodeTools(tree, inventory)),
    ...(await pythonTools(tree, inventory)),
    ...USUAL_TOOLS.filter(({ language }) => language === undefined || languages.includes(language)).flatMap(
      (tool) => offersOf(tool, inventory),
    ),
  ]
}

function offersOf(tool: UsualTool, inventory: Inventory): Entry[] {
  const { name, project, run, report, format, exclude, needs } = tool
  const folders = project ? foldersWith(project, inventory) : ['.']
  // A project's command covers its modules.
  const outermost = folders.filter((folder) => !folders.some((other) => folder.startsWith(`${other}/`)))
  return projects(outermost, inventory).map((folder) => {
    const entry =
      report === undefined ? folder.measured(name, run, format) : folder.reported(name, run, report, format)
    const comment = needs === undefined ? entry.comment : `It needs ${needs}. ${entry.comment}`
    return { ...entry, comment, keys: { ...entry.keys, ...(exclude && { exclude }) } }
  })
}

async function nodeTools(tree: Tree, inventory: Inventory): Promise<Entry[]> {
  const { manifests } = inventory
  const packagesWhere = (test: (manifest: Manifest) => boolean): Folder[] =>
    projects(
      manifests.filter(test).map(({ folder }) => folder),
      inventory,
    )
  const having = (file: RegExp): Folder[] => {
    const folders = foldersWith(file, inventory)
    return folders.includes('.')
      ? projects(folders, inventory)
      : packagesWhere(({ folder }) => folders.includes(folder))
  }
  const hasTypescript = manifests.some(({ packages }) => packages.includes('typescript'))
  const whole = workspaceTools(tree, inventory)
  const types = await inTurn(
    hasTypescript && !whole.types ? having(/^tsconfig\.json$/) : [],
    async (folder) => {
      // With only `references`, as Vite's templates have, any other flag would check no file.
      const refers = /^[^/\n]*"references"/m.test(await textOf(tree, [folder.file('tsconfig.json')]))
      return folder.measured('types', `${folder.manager.exec} tsc ${refers ? '-b' : '--noEmit'}`, 'tsc')
    },
  )
  const builders = packagesWhere(({ data }) => isMapping(data.scripts) && 'build' in data.scripts)
  const linters = having(ESLINT_CONFIG).map((folder) =>
    folder.measured('eslint', `${folder.manager.exec} eslint --format json .`, 'eslint'),
  )
  const coverage = packagesWhere((manifest) => testsOf(manifest) !== undefined).map((folder) =>
    folder.reported('coverage', `${folder.manager.exec} ${testsOf(folder.manifest) ?? ''}`, LCOV, 'lcov'),
  )
  return [
    ...(whole.types && hasTypescript ? whole.types : types),
    ...(whole.linters ?? linters),
    ...(whole.coverage ?? coverage),
    ...(
      await inTurn(builders, (folder) => bundleOf(folder, having(/^next\.config\./), tree, inventory))
    ).flat(),
  ]
}

function testsOf(manifest?: Manifest): string | undefined {
  return Object.entries(TEST_RUNNERS).find(([name]) => manifest?.packages.includes(name))?.[1]
}

/** In a workspace, one ratchet for each tool that its packages set up for themselves. */
function workspaceTools(
  tree: Tree,
  inventory: Inventory,
): Partial<Record<'types' | 'linters' | 'coverage', Entry[]>> {
  const workspace = Workspace.onDisk(tree, inventory.paths)
  if (!workspace.globs) return {}
  const root = new Folder(workspace.root.folder, inventory)
  const commands = new WorkspaceCommands(workspace, root)
  const typed = commands.among(foldersWith(/^tsconfig\.json$/, inventory))
  const configured = foldersWith(ESLINT_CONFIG, inventory)
  const linted = configured.includes(root.path) ? [] : commands.among(configured)
  const testers = inventory.manifests.filter((manifest) => manifest.folder !== root.path && testsOf(manifest))
  const tested = commands.among(testers.map(({ folder }) => folder))
  const fromReports = (tool: string, line: string, keys: RatchetKeys): Entry[] => [
    {
      name: root.name(tool),
      comment: `An earlier step must run: ${root.command(commands.inEach(line))}`,
      keys,
    },
  ]
  return {
    types: typed.length > 0 ? [root.measured('types', commands.typeCheck(typed), 'tsc')] : undefined,
    linters:
      linted.length > 1
        ? fromReports('eslint', 'eslint --format json -o eslint.json . || true', {
            file: commands.globs(linted, 'eslint.json'),
            format: 'eslint',
          })
        : undefined,
    coverage:
      tested.length > 1
        ? fromReports('coverage', testsOf(testers[0]) ?? '', {
            file: commands.globs(tested, LCOV),
            format: 'lcov',
            metric: 'changed-lines',
            min: '80%',
          })
        : undefined,
  }
}

async function bundleOf(
  folder: Folder,
  apps: readonly Folder[],
  tree: Tree,
  { paths }: Inventory,
): Promise<Entry[]> {
  const ignored = await textOf(tree, ['.gitignore', folder.file('.gitignore')])
  const isBuilt = (name: string): boolean =>
    existsSync(join(tree.root, folder.file(name))) ||
    new RegExp(`^(?:\\*\\*)?/?${name}/?\\s*$`, 'm').test(ignored)
  const output = BUILD_FOLDERS.find(
    (name) => isBuilt(name) && !paths.some((path) => path.startsWith(`${folder.file(name)}/`)),
  )
  // In a workspace, the name that git ignores is that of each package's output.
  const isWorkspace = folder.manifest?.data.workspaces !== undefined || folder.has('pnpm-workspace.yaml')
  const next = apps.find(({ path }) => folder.path === '.' || path === folder.path)
  const size = next?.file('.next/static') ?? (output && folder.file(isWorkspace ? `*/*/${output}` : output))
  if (size === undefined) return []
  const { install, build } = folder.manager
  const keys: RatchetKeys = {
    size,
    compress: 'gzip',
    tolerance: '1%',
    'tolerance-from': 'base',
    'on-missing-base': 'measure',
    'base-setup': folder.command(`${install} && ${build}`),
  }
  return [
    { name: folder.name('bundle'), comment: `An earlier step must run: ${folder.command(build)}`, keys },
  ]
}

async function pythonTools(tree: Tree, inventory: Inventory): Promise<Entry[]> {
  const { paths } = inventory
  const marked = foldersWith(/^(?:pyproject\.toml|setup\.(?:cfg|py)|Pipfile|requirements\.txt)$/, inventory)
  const candidates = projects(
    marked.filter((path) => path !== 'docs'),
    inventory,
  )
  const entries = await inTurn(
    candidates.length > 0 ? candidates : projects(['.'], inventory),
    async (folder) => {
      const inside = folder.path === '.' ? '' : `${folder.path}/`
      const isSetting = (path: string): boolean => PYTHON_SETTINGS.test(path.replace(inside, ''))
      const settings = await textOf(tree, paths.filter(isSetting))
      const prefix = folder.has('uv.lock') || paths.includes('uv.lock') ? 'uv run ' : ''
      // Without a source, coverage.py leaves out the modules that no test imports.
      const sources = paths.some((path) => path.startsWith(`${inside}src/`)) ? 'src' : '.'
      const flag = /^source(?:_pkgs|_dirs)?\s*=/m.test(settings) ? '' : ` --source=${sources}`
      const tests = `${prefix}coverage run${flag} -m pytest && ${prefix}coverage xml`
      return [
        /\bmypy\b/.test(settings) && folder.measured('mypy', `${prefix}mypy .`, 'gnu'),
        /\bruff\b/.test(settings) &&
          folder.measured('ruff', `${prefix}ruff check --no-fix --output-format sarif .`, 'sarif'),
        /\bpytest-cov\b|\bcoverage(?:rc)?\b/.test(settings) &&
          folder.reported('python-coverage', tests, 'coverage.xml', 'cobertura'),
      ]
    },
  )
  return entries.flat().filter((entry) => entry !== false)
}
