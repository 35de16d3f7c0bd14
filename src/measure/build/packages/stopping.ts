/** What only starts another program. */
const LAUNCHER =
  /^\s*(?:(?:cd\s+\S+\s*(?:&&|;)|[^&;|]*\|\s*xargs(?:\s+-\w+|\s+\d+)*|\w+=\S*|npx(?:\s+-\S+)*|bunx|uvx|node|python[\d.]*\s+-m|(?:npm|pnpm(?:\s+-w)?|yarn|bundle)\s+exec(?:\s+--)?|pnpm|yarn|(?:uv|poetry|pipenv|pdm)\s+run)\s+)*/

/** These check all that they are given, whatever they find on the way. */
const THOROUGH =
  /^(?:\S*\/)?(?:(?:vue-)?tsc(?!.*\s(?:-b|--build)\b)|tsgo|mypy|(?:based)?pyright|ty|ruff|flake8|pylint|eslint|oxlint|biome|stylelint|svelte-check|rubocop|phpstan|psalm|phpcs|shellcheck|semgrep|swiftlint|ktlint|detekt|g?make(?=.*\s(?:-k|--keep-going)\b))(?:\.[cm]?js)?(?:\s|$)/

/**
 * Whether a command that failed may have left packages unchecked without saying so, as `a && b`, a script and `make`
 * can. `hasRunner` says that a task runner accounts for what it ran.
 */
export function stopsSilently(run: string, hasRunner: boolean): boolean {
  if (hasRunner) return /\b(?:turbo|nx|p?npm|yarn)\s(?!install|ci\b).*&&/.test(run)
  const command = run.replace(LAUNCHER, '').trim()
  return /&&|[;\n]/.test(command) || !THOROUGH.test(command)
}
