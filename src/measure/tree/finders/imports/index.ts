import { listOf } from '../../../../support/collections.js'
import { MIN_CLUE } from '../../clues.js'
import type { CreateFinder } from '../finder.js'
import { goImports } from './go.js'
import { pythonImports } from './python.js'
import { scriptImports } from './script.js'

export const createImports: CreateFinder = ({ definition }) => {
  const names = listOf(definition.imports).map((name) => name.replace(/(?<=.)\/$/, ''))
  const [script, python, go] = [scriptImports(names), pythonImports(names), goImports(names)]
  // One word of each name, since Python may write the package a.b as `from a import b`.
  const words = names.map((name) => name.split(/[^\w/@-]/).reduce((a, b) => (b.length >= a.length ? b : a)))
  return {
    clues: () =>
      words.every(({ length }) => length >= MIN_CLUE)
        ? words.map((text) => ({ text, ignoreCase: false }))
        : undefined,
    find(file) {
      if (!words.some((word) => file.text.includes(word))) return []
      return (isPython(file.path) ? python : file.path.endsWith('.go') ? go : script)(file)
    },
    replacement({ path, text }, { start, end }, fix) {
      const written = text.slice(start, end)
      if (!isPython(path) || /['"]/.test(text.charAt(start - 1))) return fix
      const statement = text.slice(0, start).replace(/#.*/g, '')
      const parent = /\bfrom\s+(\S+)\s+import\b(?:\s*\([^)]*|(?:[^;\n]|\\\n)*)$/.exec(statement)?.[1]
      if (parent === undefined) return fix
      // In `from a import b` only b can be replaced, so a package outside a is left to a person.
      const rest = fix.slice(parent.length + 1)
      return fix.startsWith(`${parent}.`) && !rest.includes('.') ? rest : written
    },
  }
}

function isPython(path: string): boolean {
  return /\.pyi?$/.test(path)
}
