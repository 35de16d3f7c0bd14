import { randomUUID } from 'node:crypto'
import type { SourceFile } from '../../measure/tree/source-file.js'
import { hunksOf } from './diff.js'
import { type Edit, inBytes } from './rewrite.js'

/** What a workflow runner obeys in a log. */
const WORKFLOW_COMMAND = /^(?:[^\S\r\n]|\x85)*::|##\[/m

/** For people: the decoded text, whatever the file's own form. */
export function readableDiff({ path, text }: SourceFile, edits: readonly Edit[]): string[] {
  return [`--- a/${path}`, `+++ b/${path}`, ...hunksOf(text, edits)]
}

/** For `git apply` and `patch`: the file's own bytes. */
export function patchOf(file: SourceFile, edits: readonly Edit[]): Buffer {
  const hunks = hunksOf(file.bytes.toString('latin1'), inBytes(file, edits))
  const patch = Buffer.concat([
    Buffer.from(`--- ${nameOf(`a/${file.path}`)}\n+++ ${nameOf(`b/${file.path}`)}\n`),
    Buffer.from(`${hunks.join('\n')}\n`, 'latin1'),
  ])
  if (!WORKFLOW_COMMAND.test(patch.toString())) return patch
  // Escaping would spoil the patch, and a pipe may lead to a log. Both tools pass over lines between files.
  const token = randomUUID()
  return Buffer.concat([Buffer.from(`::stop-commands::${token}\n`), patch, Buffer.from(`::${token}::\n`)])
}

/** As git writes it: quoted if it must be, and ended by a tab if it holds a space. */
function nameOf(path: string): string {
  const escaped = path.replace(/["\\]|[^ -~\x80-\uffff]/g, (character) => {
    return `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`
  })
  if (escaped !== path) return `"${escaped}"`
  return path.includes(' ') ? `${path}\t` : path
}
