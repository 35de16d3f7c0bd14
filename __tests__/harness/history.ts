const START = Date.UTC(2025, 0, 1)

/** The environment of a commit made that many days into 2025. */
export function onDay(day) {
  return { GIT_COMMITTER_DATE: new Date(START + day * 86_400_000).toISOString() }
}

export function calls(count) {
  return { 'a.ts': 'legacy()\n'.repeat(count) }
}

export function note(repo, sha, ...values) {
  const header = { version: 1, values: values.map((value) => ({ unit: '', best: 0, ...value })) }
  repo.git('notes', '--ref=ratchet', 'add', '-f', '-m', JSON.stringify(header), sha)
}

/** `ratchet history` with its JSON parsed; `column` has one field of a ratchet's points. */
export async function history(repo, args = [], options = {}) {
  const run = await repo.cli(['history', '--format', 'json', ...args], options)
  const json = JSON.parse(run.stdout)
  const of = (name) => json.ratchets.find((ratchet) => ratchet.name === name)
  return {
    ...run,
    json,
    of,
    column: (name, field = 'value') => of(name)?.points.map((point) => point[field]),
  }
}
