import { expect } from 'vitest'
import { blocksIn } from './manual.js'
import { places } from './process.js'
import { World } from './world.js'

export const recipe = (heading) => blocksIn('docs/recipes.md', 'yaml', heading)

/** Adopts a recipe on main, and expects one change to pass and another to fail. Returns where the failure is marked. */
export async function follow(heading, { base, good, bad, earlier }) {
  const world = await World.create({ 'ratchet.yml': recipe(heading)[0], ...base })
  const env = { npm_config_offline: 'true', npm_config_update_notifier: 'false', npm_config_audit: 'false' }
  const runs = [await world.push('main', { earlier, env })]
  for (const files of [good, bad]) runs.push(await world.review(world.propose(files), { earlier, env }))
  expect(
    runs.map(({ outcome }) => outcome),
    runs.map(({ log }) => log).join(''),
  ).toEqual(['pass', 'pass', 'fail'])
  return places(runs[2].marks)
}

export const MAIN = 'mod old;\nfn main() { old::used(); }\n'
export const CRATE = {
  'Cargo.toml': '[package]\nname = "demo"\nversion = "0.1.0"\nedition = "2021"\n',
  'src/main.rs': MAIN,
  'src/old.rs': 'pub fn used() {}\n',
}
