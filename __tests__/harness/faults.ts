import { LEGACY, rules } from './repo.js'
import { World } from './world.js'

export async function start() {
  const world = await World.create({
    ...rules({ ...LEGACY, size: { size: 'out.js' } }),
    'a.ts': 'legacy()',
    'out.js': '123',
  })
  await world.push()
  return world
}

export const soon = () => String(Math.ceil(Date.now() / 1000) + 1)

/** Answers the first `times` requests that match with a fault. */
export function failing(hub, fault, pattern, times = Infinity) {
  hub.fault = (line, send, response) => pattern.test(line) && times-- > 0 && (fault(send, response), true)
}
