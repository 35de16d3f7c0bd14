import type { RatchetResult, Result } from '../model/result.js'
import { plain, plainLines } from '../support/plain.js'
import { compactLines } from './compact.js'
import { ratchetDiagnostics } from './diagnostics.js'
import { excuseAdvice, valueLine, verdictLine } from './wording.js'

interface Case {
  name: string
  element: 'failure' | 'error' | 'skipped' | 'system-out'
  message?: string
  text: string
}

/** One test case a ratchet, and one more, called `ratchet`, when the run itself broke off. */
export function renderJunit(result: Result): string {
  const cases = result.ratchets.map((ratchet) => caseOf(ratchet, result))
  const broken = result.errors.join('\n')
  if (broken) cases.push({ name: 'ratchet', element: 'error', message: broken, text: broken })
  const count = (wanted: Case['element']): number => cases.filter(({ element }) => element === wanted).length
  const totals = `name="ratchet" tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}"`
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite ${totals} skipped="${count('skipped')}">`,
    ...cases.flatMap(({ name, element, message, text }) => [
      `    <testcase classname="ratchet" name="${xml(plain(name))}">`,
      `      <${element}${message ? ` message="${xml(plain(message))}"` : ''}>${xml(plainLines(text))}</${element}>`,
      '    </testcase>',
    ]),
    '  </testsuite>',
    '</testsuites>',
    '',
  ].join('\n')
}

function caseOf(ratchet: RatchetResult, result: Result): Case {
  const { name, outcome } = ratchet
  if (outcome === 'skipped') return { name, element: 'skipped', text: '' }
  const text = `${valueLine(ratchet, result)}\n${compactLines(ratchetDiagnostics(ratchet))}`
  const message = verdictLine(ratchet)
  if (outcome === 'error') return { name, element: 'error', message, text }
  if (outcome !== 'fail') return { name, element: 'system-out', text }
  const advice = excuseAdvice(ratchet, result)
  return { name, element: 'failure', message, text: `${text}${advice.text}\n${advice.line ?? ''}` }
}

/** Takes text without control codes. XML also has no way to spell half a surrogate pair, U+FFFE or U+FFFF. */
function xml(text: string): string {
  return text
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
}
