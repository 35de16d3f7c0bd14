import { LEGACY, rules } from './repo.js'
import { World } from './world.js'

export const LINE = 'Ratchet-Excuse: legacy: the vendor needs it'
export const RISE = { 'b.ts': 'legacy(2)\n' }
export const ONLY_REVIEW = { excuses: ['review'] }
export const BY_BOB = {
  outcome: 'excused',
  excuse: { reason: 'the vendor needs it', source: "bob's review of pull request 1" },
}

/** A team in which bob may push, and a pull request that fails. */
export async function proposed(settings?, options?, ratchets = LEGACY) {
  const world = await World.create({ ...rules(ratchets, settings), 'a.ts': 'legacy(1)\n' })
  world.publish()
  world.hub.roles.bob = 'write'
  const pull = world.propose(RISE, options)
  const approve = (login = 'bob', body = LINE) => world.hub.addReview(pull, login, 'APPROVED', body)
  return { world, hub: world.hub, pull, approve }
}
