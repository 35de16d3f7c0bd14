// To start git costs more than most of what tests ask of it, so the simplest things are done on its files.
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { inflateSync } from 'node:zlib'

const blanks = new Map()

/** Lets git make the first repository with these flags, and copies that one for the others. */
export function initialise(dir, flags, gitInit) {
  if (readdirSync(dir).length > 0) return gitInit()
  const key = flags.join(' ')
  if (blanks.has(key)) {
    for (const [path, content] of blanks.get(key)) {
      if (content) writeFileSync(join(dir, path), content)
      else mkdirSync(join(dir, path), { recursive: true })
    }
    return
  }
  gitInit()
  const contentOf = (path) => (statSync(path).isFile() ? readFileSync(path) : null)
  const paths = readdirSync(dir, { recursive: true }).sort()
  blanks.set(
    key,
    paths.map((path) => [path, contentOf(join(dir, path))]),
  )
}

/** Undefined when the ref has no file of its own, and only git can say. */
export function looseRef(gitDir, ref) {
  let text
  try {
    text = readFileSync(join(gitDir, ref), 'utf8').trim()
  } catch {
    return undefined
  }
  return text.startsWith('ref: ') ? looseRef(gitDir, text.slice('ref: '.length)) : text
}

/** Undefined when refs may be kept elsewhere too, and only git can say. */
export function hasRef(gitDir, ref) {
  if (looseRef(gitDir, ref)) return true
  const has = (name) => existsSync(join(gitDir, name))
  return has('HEAD') && !has('packed-refs') && !has('reftable') ? false : undefined
}

export function writeRef(gitDir, ref, sha) {
  mkdirSync(dirname(join(gitDir, ref)), { recursive: true })
  writeFileSync(join(gitDir, ref), `${sha}\n`)
}

/** A section of a git configuration file. */
export function section(name, settings) {
  const lines = Object.entries(settings).map(([key, value]) => `\t${key} = ${JSON.stringify(value)}\n`)
  return `[${name}]\n${lines.join('')}`
}

/** A commit's parents and message, if git has not packed it. */
export function looseCommit(gitDir, sha) {
  const file = join(gitDir, 'objects', sha.slice(0, 2), sha.slice(2))
  const text =
    /^[\da-f]{40,}$/.test(sha) && existsSync(file) ? inflateSync(readFileSync(file)).toString() : ''
  if (!text.startsWith('commit ')) return undefined
  const end = text.indexOf('\n\n')
  return {
    parents: text.slice(0, end).match(/(?<=^parent )\w+/gm) ?? [],
    message: text.slice(end + 2).trim(),
  }
}
