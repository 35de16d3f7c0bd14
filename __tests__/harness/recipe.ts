import { expect } from 'vitest'
import { blocksIn } from './manual.js'
import { places } from './process.js'
import { World } from './world.js'

export const recipe = (heading) => blocksIn('docs/recipes.md', 'yaml', heading)

/** Adopts a page's recipe on main, and expects one change to pass and another to fail. Returns the run that failed. */
export async function tryRecipe(page, heading, { base, good, bad, earlier, env: more }) {
  const world = await World.create({ 'ratchet.yml': blocksIn(page, 'yaml', heading)[0], ...base })
  const env = {
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
    npm_config_audit: 'false',
    ...more,
  }
  const runs = [await world.push('main', { earlier, env })]
  for (const files of [good, bad]) runs.push(await world.review(world.propose(files), { earlier, env }))
  expect(
    runs.map(({ outcome }) => outcome),
    runs.map(({ log }) => log).join(''),
  ).toEqual(['pass', 'pass', 'fail'])
  return runs[2]
}

/** Where the failure of a recipe is marked. */
export async function follow(heading, changes) {
  return places((await tryRecipe('docs/recipes.md', heading, changes)).marks)
}

export const MAIN = 'mod old;\nfn main() { old::used(); }\n'
export const CRATE = {
  'Cargo.toml': '[package]\nname = "demo"\nversion = "0.1.0"\nedition = "2021"\n',
  'src/main.rs': MAIN,
  'src/old.rs': 'pub fn used() {}\n',
}
