import type { ValueHistory } from '../model.js'
import { historyCsv } from './csv.js'
import { historyPage } from './html.js'
import { historyJson } from './json.js'
import { historyTable } from './table.js'

export const HISTORY_FORMATS = {
  table: historyTable,
  csv: historyCsv,
  json: historyJson,
  html: historyPage,
} as const satisfies Record<string, (history: ValueHistory) => string>
