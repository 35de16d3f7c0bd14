import { Repo, rules } from './repo.js'

export async function measure(keys, files = {}, options = {}) {
  const repo = Repo.create(rules({ it: { goal: 'none', ...keys } })).write(files)
  return { ...(await repo.check(['--all'], options)).of.it, repo }
}
