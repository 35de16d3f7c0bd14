import { sep } from 'node:path'
import { compileExpression } from '../../../../support/expression.js'
import { LIMITS } from '../../../../support/limits.js'
import { clip } from '../../../../support/plain.js'
import { Problem } from '../../../../support/problem.js'
import { FIRST_FATAL_CODE, lastWords, type Output, quoted, runShell } from '../../../shell.js'
import type { SourceFile } from '../../source-file.js'
import type { CreateFinder, Span } from '../finder.js'
import { withContent } from './overlay.js'

/** A pipeline's exit code is that of its last command, so only the shell's complaint shows a missing first one. */
const NOT_FOUND = /^\S*sh(?:\.exe)?: .*: (?:command )?not found$/m
const SHOWN_CHARACTERS = 300

export const createEach: CreateFinder = ({ definition }, { root, env }) => {
  const line = definition.each ?? ''
  const condition = definition['if-contains']
  const ifContains = condition === undefined ? undefined : compileExpression(condition)
  const printed = new WeakMap<SourceFile, string>()

  const run = async (file: SourceFile, cwd: string): Promise<void> => {
    // The name travels as data, and in a form that no tool takes for an option or a file of options.
    const name = /^[-+@]/.test(file.path) ? `./${file.path}` : file.path
    const output = await runShell({
      line,
      cwd,
      // Without its optional locks, git does not write an overlay's file times into the real index.
      env: { ...env, FILE: name, PWD: cwd, GIT_OPTIONAL_LOCKS: '0' },
      input: `${name}\n`,
      seconds: LIMITS.eachSeconds,
      otherwise: 'exclude the file',
    })
    if (failed(output)) {
      throw new Problem(
        `${quoted(line)} failed (exit code ${output.code}), so the file was not measured; mend the command${lastWords(output)}`,
      )
    }
    printed.set(file, output.stdout.replaceAll(cwd + sep, ''))
  }

  return {
    prepare: (file) =>
      ifContains && file.text.search(ifContains) === -1
        ? undefined
        : withContent(root, file, (folder) => run(file, folder)),
    find(file) {
      const text = printed.get(file)
      if (text === undefined) throw new Error('The command was asked for its findings before it had run')
      const said = text.split('\n').filter((each) => each.trim() !== '')
      return said.map((each) => spanOf(each.trim(), file)).sort((a, b) => a.start - b.start)
    },
  }
}

/** Linters exit with anything when they have findings, and grep exits with 1 when it has none, which xargs makes 123. */
function failed({ code, stdout, stderr }: Output): boolean {
  if (code >= FIRST_FATAL_CODE || NOT_FOUND.test(stderr)) return true
  return code !== 0 && stdout.trim() === '' && ((code !== 1 && code !== 123) || stderr.trim() !== '')
}

function spanOf(printed: string, { path, lines }: SourceFile): Span {
  const bare = printed.replace(/^\.[/\\]/, '')
  const named = [path, path.replaceAll('/', '\\')].some((each) => bare.startsWith(`${each}:`))
  const rest = named ? bare.slice(path.length + 1) : printed
  const place = (named ? /^(\d+)(?::(\d+)(?=[:\s]|$))?:?/ : /^(\d+):(?:(\d+):)?/).exec(rest)
  const line = Number(place?.[1])
  if (!place || line < 1 || line > lines.count)
    return { start: 0, end: 0, text: clip(printed, SHOWN_CHARACTERS), placeless: true }
  const end = lines.end(line)
  const start = Math.min(lines.start(line) + Math.max(Number(place[2] ?? 1) - 1, 0), end)
  // Without its place, a message stays the same when lines above it come and go.
  return { start, end, text: clip(rest.slice(place[0].length).trim(), SHOWN_CHARACTERS) || undefined }
}
