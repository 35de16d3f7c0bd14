import { rules, source } from './repo.js'

export function project(store) {
  const lint = { file: 'lint.log', format: 'gnu', strict: store === 'notes' }
  return { ...rules({ lint }, { store }), 'go.sh': source(6) }
}

/** The first release did not count a note, even one with a code of its own. */
export const LOG = 'go.sh:2:6: note: Quote this. [SC2086]\ngo.sh:3:1: warning: x is not used. [SC2034]\n'
