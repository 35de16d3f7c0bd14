const BARS = '▁▂▃▄▅▆▇█'

/** Values as text, thinned evenly to at most `width` characters. The first and the last always show. */
export function sparkline(values: readonly number[], width = 20): string {
  const count = Math.min(width, values.length)
  const shown = Array.from(
    { length: count },
    (_, at) => values[Math.round((at * (values.length - 1)) / Math.max(count - 1, 1))] ?? 0,
  )
  const [low, high] = [Math.min(...shown), Math.max(...shown)]
  return shown
    .map((value) =>
      BARS.charAt(high === low ? 0 : Math.round(((value - low) / (high - low)) * (BARS.length - 1))),
    )
    .join('')
}
