import { ending, type ImportReader, isCode } from './reader.js'

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|"[^"\n]*"|`[^`]*`|[()]/g

export const goImports: ImportReader = (file) => {
  const imports = []
  for (const { index } of file.text.matchAll(/\bimport\b/g)) {
    if (!isCode(file, index)) continue
    let block = false
    TOKEN.lastIndex = index
    for (let token = TOKEN.exec(file.text); token && token[0] !== ')'; token = TOKEN.exec(file.text)) {
      if (/^["`]/.test(token[0])) imports.push(ending(token[0].slice(1, -1), TOKEN.lastIndex - 1))
      block ||= token[0] === '('
      if (!block && !token[0].startsWith('/')) break
    }
  }
  return imports
}
