import type { Result } from '../model/result.js'
import { annotationsOf } from './annotations.js'

/** The action's annotations as workflow commands, for a step that runs the command line. */
export function renderGithub(result: Result): string {
  return annotationsOf(result)
    .map(({ level, message, title, file, line, endLine, column, endColumn }) => {
      const properties = Object.entries({ file, line, endLine, col: column, endColumn, title }).flatMap(
        ([key, value]) => (value === undefined ? [] : `${key}=${escaped(String(value), /[%\r\n:,]/g)}`),
      )
      return `::${level} ${properties.join(',')}::${escaped(message, /[%\r\n]/g)}\n`
    })
    .join('')
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, (character) => encodeURIComponent(character))
}
