import { expect } from 'vitest'
import { blocksIn } from './manual.js'
import { places } from './process.js'
import { World } from './world.js'

/** Expects an output to hold the first one that a page shows, or that it shows under a heading. */
export function expectShown(output, page, heading?) {
  const [shown] = blocksIn(page, 'text', heading)
  // The action's log has its annotations between the lines.
  expect(output.replace(/^::.*\n/gm, '')).toContain(shown)
}

/**
 * Adopts a page's recipe on main, and expects one change to pass and another to fail. Returns the run that failed.
 * With no heading, that is the page's first recipe, which must fail as the page shows.
 */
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
  if (!heading) expectShown(runs[2].log, page)
  return runs[2]
}

/** Where the failure of a recipe is marked. */
export async function follow(page, heading, changes) {
  return places((await tryRecipe(page, heading, changes)).marks)
}

export const [PATTERNS, LINTERS, COVERAGE] = ['patterns', 'linters', 'coverage'].map(
  (name) => `docs/${name}.md`,
)

export const MAIN = 'mod old;\nfn main() { old::used(); }\n'
export const CRATE = {
  'Cargo.toml': '[package]\nname = "demo"\nversion = "0.1.0"\nedition = "2021"\n',
  'src/main.rs': MAIN,
  'src/old.rs': 'pub fn used() {}\n',
}
