import { readEntry } from '../../../repo/git/disk.js'
import { listOf } from '../../../support/collections.js'
import { clip } from '../../../support/plain.js'
import { messageOf, Problem } from '../../../support/problem.js'
import { decode } from '../../../support/source/decode.js'
import type { CreateFinder, Span } from './finder.js'
import { anyName } from './package-names.js'

const SECTION = /^(?:dependencies|(?:dev|peer|optional|bundled?)Dependencies)$/
/** A bracket, or a string with the string that it is the key of. */
const TOKEN = /[{}[\]]|("(?:[^"\\\n]|\\.)*")(?:\s*:\s*("(?:[^"\\\n]|\\.)*"))?/g
/** `"dates": "npm:moment@2"` installs moment. */
const ALIAS = /^npm:(@?[^@]+)/

export const createDependencies: CreateFinder = ({ definition }, { root }) => {
  const wanted = new RegExp(`^${anyName(listOf(definition.dependencies), '.')}$`)
  return {
    find({ path, text }) {
      const fault = faultOf(text)
      if (fault !== undefined) {
        // A broken version that is no longer on disk is read as well as it can be, or nobody could repair it.
        const onDisk = readEntry(root, { path })
        if (onDisk && decode(onDisk.bytes) === text)
          throw new Problem(`is not valid JSON (${clip(fault, 120)}); mend it, or add it to "exclude"`)
      }
      const spans: Span[] = []
      const open: string[] = []
      let key = ''
      for (const { 0: token, 1: quoted, 2: value, index } of text.matchAll(TOKEN)) {
        if (token === '{' || token === '[') open.push(key)
        else if (quoted === undefined) open.pop()
        key = unquoted(quoted)
        // Where a bracket may be missing, depth says nothing.
        if (!quoted || !SECTION.test(open.at(-1) ?? '') || (open.length !== 2 && fault === undefined))
          continue
        if (wanted.test(key) || wanted.test(ALIAS.exec(unquoted(value))?.[1] ?? key))
          spans.push({ start: index, end: index + quoted.length })
      }
      return spans
    },
  }
}

function faultOf(json: string): string | undefined {
  try {
    JSON.parse(json)
    return undefined
  } catch (error) {
    return messageOf(error).replace(/\s+/g, ' ')
  }
}

function unquoted(literal = '""'): string {
  return literal.includes('\\') && faultOf(literal) === undefined
    ? (JSON.parse(literal) as string)
    : literal.slice(1, -1)
}
