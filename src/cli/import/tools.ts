import { Problem } from '../../support/problem.js'
import type { Conversion, Convert, Source } from './conversion.js'

interface Tool {
  /** What its file is usually called. */
  file: string
  /** People rename these files, so the extension and the content decide. */
  path: RegExp
  text?: RegExp
  load: () => Promise<{ convert: Convert }>
}

const TOOLS: readonly Tool[] = [
  {
    file: 'baseline.toml',
    path: /\.toml$/i,
    text: /^[\s["']*(?:baseline|rule)["'\s]*[\].=]/m,
    load: () => import('./baseline.js'),
  },
  {
    file: 'tests.toml',
    path: /\.toml$/i,
    text: /^[\s["']*(?:ratchet|python-tests|custom-tests)["'\s]*[\].=]/m,
    load: () => import('./python-ratchets.js'),
  },
  { file: 'eslint.seatbelt.tsv', path: /\.tsv$/i, load: () => import('./seatbelt.js') },
  { file: 'eslint-suppressions.json', path: /\.json$/i, load: () => import('./suppressions.js') },
]

export async function convertFile(source: Source): Promise<Conversion> {
  const tool = TOOLS.find(({ path, text }) => path.test(source.path) && (text?.test(source.text) ?? true))
  if (!tool) {
    const known = TOOLS.map(({ file }) => file).join(', ')
    throw new Problem(`${source.path}: holds no rules in a format that can be imported; give one of ${known}`)
  }
  return (await tool.load()).convert(source)
}
