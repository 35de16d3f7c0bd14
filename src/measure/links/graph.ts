import { groupBy } from '../../support/collections.js'

/** For each node, by its number, the nodes that it leads to. Nothing here recurses, since a chain may be of any length. */
export type Graph = readonly (readonly number[])[]

/** For each node, the number of its strongly connected component, by Tarjan's algorithm. */
export function componentsOf(graph: Graph): Int32Array {
  const unknown = (): Int32Array => new Int32Array(graph.length).fill(-1)
  const [component, order, lowest] = [unknown(), unknown(), unknown()]
  const followed = new Int32Array(graph.length)
  const open: number[] = []
  let visited = 0
  for (const start of graph.keys()) {
    const way = order[start] === -1 ? [start] : []
    for (let node = way.at(-1); node !== undefined; node = way.at(-1)) {
      if (order[node] === -1) {
        order[node] = lowest[node] = visited++
        open.push(node)
      }
      const next = graph[node]?.[followed[node] ?? 0]
      if (next === undefined) {
        way.pop()
        const members = lowest[node] === order[node] ? open.splice(open.lastIndexOf(node)) : []
        for (const member of members) component[member] = node
      } else if (order[next] === -1) way.push(next)
      else {
        if (component[next] === -1) lowest[node] = Math.min(lowest[node] ?? 0, lowest[next] ?? 0)
        followed[node] = (followed[node] ?? 0) + 1
      }
    }
  }
  return component
}

/** The components of more than one node, largest first. */
export function tanglesOf(graph: Graph): number[][] {
  const components = componentsOf(graph)
  const all = groupBy(graph.keys(), (node) => components[node])
  return [...all.values()].filter(({ length }) => length > 1).sort((a, b) => b.length - a.length)
}

/** For each node that can be reached from `start`, the one before it on a shortest way. It stops at `goal`. */
export function waysFrom(graph: Graph, start: number, goal?: number): Map<number, number> {
  const before = new Map([[start, start]])
  // A map's loop also visits what is added meanwhile.
  for (const node of before.keys()) {
    if (goal !== undefined && before.has(goal)) break
    for (const next of graph[node] ?? []) if (!before.has(next)) before.set(next, node)
  }
  return before
}

/** A shortest way, with both its ends. */
export function shortestWay(graph: Graph, start: number, goal: number): number[] {
  const before = waysFrom(graph, start, goal)
  const way = [goal]
  for (let node = goal; node !== start; way.push(node)) node = before.get(node) ?? start
  return way.reverse()
}

/** So many steps are spent on finding one tangle's best cuts. */
const MOST_STEPS = 10_000_000

/** The edges of a tangle whose removal frees some of its nodes, those that free most first. */
export function cutsOf(tangle: Graph): { from: number; to: number; freed: number }[] {
  const reversed = tangle.map((): number[] => [])
  for (const [from, targets] of tangle.entries()) for (const to of targets) reversed[to]?.push(from)
  // Without any other edge, every node can still reach the first and be reached from it.
  const outward = Array.from(waysFrom(tangle, 0), ([to, from]) => ({ from, to }))
  const inward = Array.from(waysFrom(reversed, 0), ([from, to]) => ({ from, to }))
  const edges = [...groupBy([...outward, ...inward], ({ from, to }) => `${from} ${to}`).values()].map(
    ([edge]) => edge,
  )
  // Where there is no time for all, those between busy nodes are likeliest to hold much together.
  const traffic = ({ from, to }: (typeof edges)[number]): number =>
    (reversed[from]?.length ?? 0) * (tangle[to]?.length ?? 0)
  const size = tangle.reduce((sum, { length }) => sum + length, tangle.length)
  return edges
    .filter(({ from, to }) => from !== to)
    .sort((a, b) => traffic(b) - traffic(a))
    .slice(0, Math.ceil(MOST_STEPS / size))
    .map(({ from, to }) => {
      const cut = tangle.with(from, tangle[from]?.filter((next) => next !== to) ?? [])
      return { from, to, freed: tanglesOf(cut).reduce((rest, { length }) => rest - length, tangle.length) }
    })
    .filter(({ freed }) => freed > 0)
    .sort((a, b) => b.freed - a.freed)
}
