import { anyName } from '../package-names.js'
import { type ImportReader, isCode } from './reader.js'

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|"[^"\n]*"|`[^`]*`|[()]/g

export const goImports: ImportReader = (names) => {
  const within = new RegExp(`^["\`](${anyName(names, '[^"`/]')})["\`/]`)
  return (file) => {
    const spans = []
    for (const { index } of file.text.matchAll(/\bimport\b/g)) {
      if (!isCode(file, index)) continue
      let block = false
      TOKEN.lastIndex = index
      for (let token = TOKEN.exec(file.text); token && token[0] !== ')'; token = TOKEN.exec(file.text)) {
        const name = within.exec(token[0])?.[1]
        if (name) spans.push({ start: token.index + 1, end: token.index + 1 + name.length })
        block ||= token[0] === '('
        if (!block && !token[0].startsWith('/')) break
      }
    }
    return spans
  }
}
