import { byName } from './process.js'
import { Repo, rules } from './repo.js'

/** Every finding of some ratchets in some files: a change that adds the files makes them all new. */
export async function scan(ratchets, files, options = {}) {
  const repo = Repo.create(rules(ratchets)).on('topic').write(files)
  const run = await repo.cli(['check', '--format', 'json'], options)
  return { ...run, repo, of: byName(JSON.parse(run.stdout)) }
}

/** `path:line` of each finding of one ratchet. An error is thrown, so that it cannot pass for no findings. */
export async function found(ratchet, files) {
  const { rule } = (await scan({ rule: ratchet }, files)).of
  if (rule.outcome === 'error') throw new Error(rule.error)
  return rule.new.map(({ path, line }) => `${path}:${line}`)
}

export function lines(...texts) {
  return `${texts.join('\n')}\n`
}

/** The places of the lines that hold `HIT`, so that a sample says itself what must be found. */
export function marked(files) {
  return Object.entries(files)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([path, text]) =>
      text.split('\n').flatMap((line, index) => (line.includes('HIT') ? `${path}:${index + 1}` : [])),
    )
}
