import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'

/** Tests run a fresh build, so dist/ need not be rebuilt for every step. RATCHET_BUNDLE names one to run instead. */
export default function build({ provide }) {
  if (process.env.RATCHET_BUNDLE) return provide('bundle', resolve(process.env.RATCHET_BUNDLE))
  const folder = mkdtempSync(join(tmpdir(), 'ratchet-bundle-'))
  execFileSync(process.execPath, ['scripts/bundle.js', folder], { stdio: 'inherit' })
  provide('bundle', folder)
  return () => rmSync(folder, { recursive: true, force: true })
}
