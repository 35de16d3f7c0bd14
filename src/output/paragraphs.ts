/** Blocks of lines with a blank line between them, leaving out the empty ones. */
export function paragraphs(blocks: readonly (readonly string[])[]): string {
  const texts = blocks.filter((lines) => lines.length > 0).map((lines) => lines.join('\n'))
  return `${texts.join('\n\n')}\n`
}

/** Rows as the lines of a table. Figures go to the right of their column, and words to the left. */
export function aligned(rows: readonly string[][], isFigure: (column: number) => boolean): string[] {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)))
  const pad = (cell: string, column: number): string =>
    isFigure(column) ? cell.padStart(widths?.[column] ?? 0) : cell.padEnd(widths?.[column] ?? 0)
  return rows.map((row) => row.map(pad).join('  ').trimEnd())
}
