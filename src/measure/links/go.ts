import { posix } from 'node:path'
import { inTurn } from '../../support/collections.js'
import { Problem } from '../../support/problem.js'
import { once, remembered } from '../../support/remembered.js'
import { OUTSIDE, type Resolver } from './snapshot.js'

function moduleIn(path: string, text: string): string {
  const name = /^\s*module\s*\(?\s*"?([^\s")]+)/m.exec(text)?.[1]
  // Go itself takes an empty one for the edge of the module round it.
  if (name !== undefined || text.replace(/\/\/.*/g, '').trim() === '') return name ?? ''
  throw new Problem(`${path}: has no "module" line; add one, since imports are resolved by it`)
}

export const goResolver: Resolver = (snapshot) => {
  const modules = once(async () => {
    const files = snapshot.matching(/^(?!(?:.*\/)?(?:testdata|vendor)\/)(?:.*\/)?go\.mod$/)
    const all = await inTurn(files, async (path) => ({
      name: await snapshot.settings(path, moduleIn),
      folder: posix.dirname(path),
    }))
    return all.filter(({ name }) => name !== '').sort((a, b) => b.name.length - a.name.length)
  })
  const packageAt = remembered((folder: string) =>
    snapshot.filesIn(folder).filter((path) => /(?<!_test)\.go$/.test(path)),
  )
  return async (path) => {
    const all = await modules()
    return ({ name }) => {
      const holding = all.filter((module) => `${name}/`.startsWith(`${module.name}/`))
      // Examples and templates often repeat a module's name.
      const own =
        holding.findLast(({ name, folder }) => name === holding[0]?.name && path.startsWith(`${folder}/`)) ??
        holding[0]
      if (!own) return OUTSIDE
      const files = packageAt(posix.join(own.folder, name.slice(own.name.length)))
      return files.length > 0 ? { files } : undefined
    }
  }
}
