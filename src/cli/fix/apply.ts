import { SourceFile } from '../../measure/tree/source-file.js'
import { Tree } from '../../repo/git/tree.js'
import { caught, Problem } from '../../support/problem.js'
import { saveFile } from '../../support/save-file.js'
import type { Plan } from './plan.js'
import { type Edit, inBytes, rewrite } from './rewrite.js'

/** Saves a plan's files, or hands each one to `show`. A file that cannot be fixed moves to the errors. */
export function applyFixes(
  plan: Plan,
  tree: Tree,
  show?: (file: SourceFile, edits: readonly Edit[]) => void,
): Plan {
  const errors = [...plan.errors]
  const files = plan.files.filter(({ file, fixes }) => {
    const problem = caught(() => {
      const bytes = rewrite(file.bytes, inBytes(file, fixes))
      assertOnDisk(tree, file)
      return show ? show(file, fixes) : saveFile(tree.root, file.path, bytes)
    })
    if (problem instanceof Problem) errors.push(`${problem.message}. The file is unchanged.`)
    return !(problem instanceof Problem)
  })
  return { ...plan, files, errors }
}

function assertOnDisk(tree: Tree, { path, bytes }: SourceFile): void {
  const present = tree.readFromDisk(path)
  if (!present) throw new Problem(`${path}: is not in the work tree; check it out and run again`)
  if (!present.equals(bytes)) throw new Problem(`${path}: was saved while it was being fixed; run again`)
}
