import { once } from '../../../../support/remembered.js'
import { codeOf, ending, type ImportReader } from './reader.js'

const IMPORT =
  /(?<=(?:^|;)[ \t]*)import\s+(?:static\s+)?((?:[\p{ID_Continue}$`]+\.)*(?:[\p{ID_Continue}$`]+|\*))/gmu

/** Java and Kotlin. */
export const jvmImports: ImportReader = (file) => {
  const code = codeOf(file)
  const words = once(() => [...new Set(code.match(/\p{ID_Continue}+/gu))])
  return Array.from(code.matchAll(IMPORT), ({ 0: whole, 1: name = '', index }) => ({
    ...ending(name, index + whole.length),
    words: name.endsWith('*') ? words() : undefined,
  }))
}
