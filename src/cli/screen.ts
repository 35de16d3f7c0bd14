import { Survey } from '../measure/survey.js'
import type { Progress } from '../measure/tree/count.js'
import type { Ratchet } from '../model/ratchet.js'
import { helpUrl } from '../support/help.js'
import { warn } from './say.js'

const PATIENCE_MILLISECONDS = 1000
const SLOW_MILLISECONDS = 60_000

export function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env
  if (NO_COLOR) return false
  return FORCE_COLOR === undefined
    ? process.stdout.isTTY && TERM !== 'dumb'
    : !/^(?:0|false)$/.test(FORCE_COLOR)
}

/** Runs work with a progress line, which shows on a terminal once a second has passed and is wiped at the end. */
export async function withProgress<T>(unit: string, work: (onProgress: Progress) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return work(() => undefined)
  let line = 'Working…'
  let drawn = ''
  const draw = (): void => {
    if (performance.now() >= PATIENCE_MILLISECONDS && line !== drawn)
      process.stderr.write(`\r\x1b[K${(drawn = line)}`)
  }
  const timer = setInterval(draw, 100).unref()
  try {
    return await work((done, total) => {
      line = done < total ? `${done} of ${total} ${unit} (${Math.floor((100 * done) / total)}%)` : 'Working…'
      draw()
    })
  } finally {
    clearInterval(timer)
    if (drawn) process.stderr.write('\r\x1b[K')
    if (unit === 'files' && performance.now() > SLOW_MILLISECONDS)
      warn(`That took a while. See ${helpUrl('slow')}`)
  }
}

/** Says what a long wait is for, on a line that stays. */
export function onStep(step: string): void {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K')
  warn(step)
}

/** Measures the ratchets, with a progress line. */
export function measured(survey: Survey, ratchets: readonly Ratchet[]): ReturnType<Survey['measure']> {
  return withProgress('files', (onProgress) => survey.measure(ratchets, { onProgress }))
}
