import { LEGACY, rules } from './repo.js'
import { World } from './world.js'

export const LABEL = { labels: ['ratchet-excuse:legacy'] }
export const call = (name) => ({ [`${name}.ts`]: `legacy(${name})\n` })

export async function start(ratchets = LEGACY) {
  const world = await World.create({ ...rules(ratchets), ...call('a') })
  world.publish()
  return world
}

/** Queues a pull request for each `[files, options]`, each on the one before, and returns their events. */
export function queued(world, changes, how = 'squash') {
  const events = []
  for (const change of changes)
    events.push(world.queueEvent(world.propose(...change), events.at(-1)?.sha, how))
  return events
}
