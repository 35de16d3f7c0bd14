import fc from 'fast-check'
import { expect, test } from 'vitest'
import { cutsOf, shortestWay, tanglesOf, waysFrom } from '../../../src/measure/links/graph.js'

const graphs = fc.array(fc.uniqueArray(fc.nat(7), { maxLength: 3 }), { minLength: 8, maxLength: 8 })
const onCycles = (graph) =>
  [...graph.keys()].filter((node) =>
    graph[node].some((next) => next !== node && waysFrom(graph, next).has(node)),
  )

test('the tangles hold exactly the nodes that lead back to themselves', () => {
  fc.assert(
    fc.property(graphs, (graph) => void expect(tanglesOf(graph).flat().sort()).toEqual(onCycles(graph))),
    { seed: 1, numRuns: 500 },
  )
})

test('no edge frees more than the best cut', () => {
  const rings = graphs.map((graph) =>
    graph.map((targets, node) => [...new Set([...targets, (node + 1) % 8])].filter((next) => next !== node)),
  )
  fc.assert(
    fc.property(rings, (graph) => {
      const without = (from, to) =>
        graph.with(
          from,
          graph[from].filter((next) => next !== to),
        )
      const freed = graph.flatMap((targets, from) =>
        targets.map((to) => 8 - onCycles(without(from, to)).length),
      )
      expect(cutsOf(graph)[0]?.freed ?? 0).toBe(Math.max(...freed))
    }),
    { seed: 1 },
  )
})

test('a ring of 50,000 overflows no stack', () => {
  const ring = Array.from({ length: 50_000 }, (_, node) => [(node + 1) % 50_000])
  expect([tanglesOf(ring)[0].length, shortestWay(ring, 1, 0).length]).toEqual([50_000, 50_000])
})
