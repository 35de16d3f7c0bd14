import { parse, TomlError } from 'smol-toml'
import { Problem } from './problem.js'

export function parseToml(path: string, text: string): Record<string, unknown> {
  try {
    return parse(text)
  } catch (error) {
    if (!(error instanceof TomlError)) throw error
    const cause = error.message.split('\n')[0]?.replace(/^Invalid TOML document: /, '') ?? ''
    throw new Problem(`${path}:${error.line}: not valid TOML (${cause}); mend it`)
  }
}
