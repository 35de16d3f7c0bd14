import type { FormatName } from '../../../model/formats.js'
import type { Reader } from './format.js'

/** A reader loads only when a ratchet uses it. */
export const READERS: Readonly<Record<FormatName, () => Promise<{ read: Reader }>>> = {
  lcov: () => import('./lcov.js'),
  cobertura: () => import('./cobertura.js'),
  jacoco: () => import('./jacoco.js'),
  clover: () => import('./clover.js'),
  istanbul: () => import('./istanbul.js'),
  gocover: () => import('./gocover.js'),
  simplecov: () => import('./simplecov.js'),
  junit: () => import('./junit.js'),
  trx: () => import('./trx.js'),
  gotest: () => import('./gotest.js'),
  sarif: () => import('./sarif.js'),
  eslint: () => import('./eslint.js'),
  checkstyle: () => import('./checkstyle.js'),
  codeclimate: () => import('./codeclimate.js'),
  rdjson: () => import('./rdjson.js'),
  cargo: () => import('./cargo.js'),
  pyright: () => import('./pyright.js'),
  tsc: () => import('./tsc.js'),
  gnu: () => import('./gnu.js'),
  lines: () => import('./lines.js'),
  json: () => import('./json.js'),
  csv: () => import('./csv.js'),
}
