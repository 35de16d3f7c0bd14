import { spawnSync } from 'node:child_process'
import { mkdtempSync, realpathSync, rmSync, statfsSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const MEMORY = '/dev/shm'
const NEEDED_BYTES = 2e9

const makeIn = (parent) => realpathSync.native(mkdtempSync(join(parent, 'ratchet-')))

/** A container's is often small, or mounted so that no hook in it could run. */
function memoryServes() {
  let probe
  try {
    const { bavail, bsize } = statfsSync(MEMORY)
    probe = makeIn(MEMORY)
    writeFileSync(join(probe, 'run'), '#!/bin/sh\n', { mode: 0o755 })
    return bavail * bsize > NEEDED_BYTES && spawnSync(join(probe, 'run')).status === 0
  } catch {
    return false
  } finally {
    if (probe) rmSync(probe, { recursive: true })
  }
}

/** In memory where possible, since git makes and removes many small files. TMPDIR names another place. */
export function makeScratchRoot() {
  return makeIn(!process.env.TMPDIR && memoryServes() ? MEMORY : tmpdir())
}
