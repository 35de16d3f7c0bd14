import { existsSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { looseRef, writeRef } from './git-files.js'

const SHARED = ['refs/heads', 'refs/tags']

function refsUnder(gitDir, prefix) {
  return readdirSync(join(gitDir, prefix), { recursive: true })
    .map((name) => `${prefix}/${name.replaceAll('\\', '/')}`)
    .filter((ref) => statSync(join(gitDir, ref)).isFile())
    .map((ref) => [ref, looseRef(gitDir, ref)])
}

/**
 * Gives a function that does what a forced push of every branch and tag does, and of `more` as `{ ref: sha }`.
 * It takes one git process, where a push takes six.
 */
export function publisher(dev, origin, onSent) {
  const sent = new Set()
  return (more = {}) => {
    const { gitDir } = dev
    if (['packed-refs', 'reftable'].some((name) => existsSync(join(gitDir, name)))) {
      const named = Object.entries(more).map(([ref, sha]) => `${sha}:${ref}`)
      dev.git('push', '-q', '--force', 'origin', ...SHARED.map((all) => `${all}/*:${all}/*`), ...named)
      return
    }
    const refs = [...SHARED.flatMap((prefix) => refsUnder(gitDir, prefix)), ...Object.entries(more)]
    const unsent = refs.map(([, sha]) => sha).filter((sha) => !sent.has(sha))
    if (unsent.length > 0) {
      const input = [...unsent, '--not', ...sent, ''].join('\n')
      dev.gitReading(
        input,
        'pack-objects',
        '-q',
        '--revs',
        '--non-empty',
        join(origin.dir, 'objects/pack/pack'),
      )
    }
    for (const [ref, sha] of refs) {
      sent.add(sha)
      onSent(sha)
      writeRef(origin.gitDir, ref, sha)
      if (ref.startsWith('refs/heads/')) writeRef(gitDir, ref.replace('heads', 'remotes/origin'), sha)
    }
  }
}
