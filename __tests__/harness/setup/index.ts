import { execFileSync } from 'node:child_process'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { section } from '../git-files.js'
import { writeExcerpts } from './excerpts.js'
import { buildQuickly } from './quick-bundle.js'
import { makeScratchRoot } from './scratch-root.js'

/** Spares git the work that only a lasting repository needs: sample hooks, compression, upkeep and flushing. */
function gitSettings(templateDir) {
  return [
    section('init', { templateDir }),
    section('core', { fsync: 'none', compression: 0 }),
    section('gc', { auto: 0 }),
    section('maintenance', { auto: false }),
    section('receive', { autogc: false }),
    section('pack', { threads: 1 }),
  ].join('')
}

/** Prepares what all test files share. Tests run a fresh build, so dist/ need not be rebuilt for every step. */
export default async function setup({ provide, config }) {
  const root = makeScratchRoot()
  const remove = () => rmSync(root, { recursive: true, force: true, maxRetries: 5 })
  const folder = (...parts) => {
    mkdirSync(join(root, ...parts), { recursive: true })
    return join(root, ...parts)
  }
  try {
    const { RATCHET_BUNDLE, RATCHET_NODE, RATCHET_FRESH } = process.env
    const quick = !RATCHET_BUNDLE && !config.provide.realBuild
    const bundle = RATCHET_BUNDLE ? resolve(RATCHET_BUNDLE) : folder('bundle')
    if (quick) await buildQuickly(bundle)
    else if (!RATCHET_BUNDLE)
      execFileSync(process.execPath, ['scripts/bundle.js', bundle], { stdio: 'inherit' })
    provide('bundle', bundle)
    provide('warm', quick && !RATCHET_NODE && !RATCHET_FRESH)

    writeExcerpts(folder('excerpts'))
    provide('excerpts', folder('excerpts'))

    for (const name of ['hooks', 'info']) folder('template', name)
    writeFileSync(join(root, 'gitconfig'), gitSettings(folder('template')))
    provide('gitConfig', join(root, 'gitconfig'))
    provide('scratch', folder('scratch'))
  } catch (error) {
    remove()
    throw error
  }
  return remove
}
