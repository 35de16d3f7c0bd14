import type { Finding } from '../../model/finding.js'
import { firstFew, plural } from '../../support/plain.js'
import { keptIn } from '../../support/remembered.js'
import { cutsOf, type Graph, shortestWay, tanglesOf } from './graph.js'
import { findingOfLink, type Link } from './links.js'

/** So many ways round are worked out for one change, and so many steps of each are shown. */
const MOST = { ways: 200, steps: 12, tangles: 10, cuts: 3 }

/** One side's files or folders, and which of them lie on a cycle. */
export class Cycles {
  private readonly names: string[] = []
  private readonly numbers = new Map<string, number>()
  /** For each node, its imports of each other node. */
  private readonly edges: Map<number, Link[]>[] = []
  private readonly graph: Graph
  private readonly tangles: number[][]
  private readonly tangleOf: Map<string | undefined, number[]>

  /** `nodeOf` gives a file's node: the file by the head's name, or its folder. */
  constructor(
    links: readonly Link[],
    nodeOf: (path: string) => string | undefined,
    private readonly noun: 'file' | 'folder',
  ) {
    for (const link of links) {
      const { from, files, used = files, finding } = link
      const own = finding.imported?.isDeferred || finding.allowed ? undefined : nodeOf(from)
      if (own === undefined) continue
      const edges = this.edges[this.numberOf(own)] ?? new Map<number, Link[]>()
      for (const other of new Set(used.map(nodeOf)))
        if (other !== undefined && other !== own)
          keptIn(edges, this.numberOf(other), (): Link[] => []).push(link)
    }
    this.graph = this.edges.map((edges) => [...edges.keys()])
    this.tangles = tanglesOf(this.graph)
    this.tangleOf = new Map(
      this.tangles.flatMap((tangle) => tangle.map((node) => [this.names[node], tangle])),
    )
  }

  /** A finding for each node on a cycle, at one of its imports that leads on round it. */
  members(): Finding[] {
    return this.tangles.flatMap((tangle) =>
      tangle.flatMap((node) => {
        const [{ to, links: [link] } = { to: node, links: [] }] = this.edgesInside(node)
        const [own = '', other] = [this.names[node], this.names[to]]
        const text = `${own} imports ${other ?? ''}, in a tangle of ${plural(tangle.length, this.noun)}`
        return link ? { ...findingOfLink(link, String, text), key: own } : []
      }),
    )
  }

  /**
   * The head's findings for a comparison. The nodes that the change tangles are not findings of their own: their
   * number is the weight of an import that closed the cycle. `isStrict` also wants each new import inside an old tangle.
   */
  since(base: Cycles, isNew: (link: Link) => boolean, isStrict: boolean): Finding[] {
    const findings = this.members().filter(({ key }) => base.tangleOf.has(key))
    let ways = 0
    for (const tangle of this.tangles) {
      const wasTangled = (node: number): number[] | undefined => base.tangleOf.get(this.names[node])
      const inside = tangle.flatMap((node) => this.edgesInside(node))
      const joining = inside.filter(
        ({ from, to }) => !wasTangled(from) || wasTangled(from) !== wasTangled(to),
      )
      const closing = joining.filter(({ from, to }) => !base.leads(this.names[from], this.names[to]))
      let weight = tangle.filter((node) => !wasTangled(node)).length
      // An import inside an old tangle cannot have closed a cycle, so it comes last and takes no weight.
      for (const { from, to, links } of new Set([...closing, ...(isStrict ? inside : [])])) {
        const fresh = base.leads(this.names[from], this.names[to]) ? links.filter(isNew) : links
        const way = fresh.length > 0 && ways++ < MOST.ways ? `: ${this.wayRound(from, to)}` : ''
        for (const link of fresh) {
          findings.push({
            ...findingOfLink(link, String, `This import closes a cycle${way}`),
            key: undefined,
            weight,
          })
          weight = 0
        }
      }
    }
    return findings
  }

  /** Each tangle with its size, and the imports whose removal would free most of it. */
  advice(): string[] {
    const lines = this.tangles.slice(0, MOST.tangles).flatMap((tangle) => {
      const places = new Map(tangle.map((node, at) => [node, at]))
      const cuts = cutsOf(
        tangle.map((node) => this.graph[node]?.flatMap((next) => places.get(next) ?? []) ?? []),
      )
      const names = tangle.map((node) => this.names[node] ?? '').sort()
      const advised = cuts.slice(0, MOST.cuts).map(({ from, to, freed }) => {
        const links = this.edges[tangle[from] ?? 0]?.get(tangle[to] ?? 0) ?? []
        const where = firstFew(
          links.map(({ finding }) => `${finding.path ?? ''}:${finding.line ?? 1}`),
          MOST.cuts,
        )
        return `  Removing the import${links.length > 1 ? 's' : ''} of ${this.names[tangle[to] ?? 0] ?? ''} at ${where} frees ${plural(freed, this.noun)}.`
      })
      const none = advised.length > 0 ? [] : ['  No single import frees any of them.']
      return [
        `A tangle of ${plural(tangle.length, this.noun)}: ${firstFew(names, MOST.cuts + 2)}`,
        ...advised,
        ...none,
      ]
    })
    const rest = this.tangles.slice(MOST.tangles).map(({ length }) => String(length))
    return rest.length > 0 ? [...lines, `Smaller tangles have ${firstFew(rest, 50)} ${this.noun}s.`] : lines
  }

  private leads(from = '', to = ''): boolean {
    return this.edges[this.numbers.get(from) ?? -1]?.has(this.numbers.get(to) ?? -1) ?? false
  }

  private edgesInside(from: number): { from: number; to: number; links: Link[] }[] {
    const tangle = this.tangleOf.get(this.names[from])
    return [...(this.edges[from] ?? [])].flatMap(([to, links]) =>
      this.tangleOf.get(this.names[to]) === tangle ? { from, to, links } : [],
    )
  }

  /** `c.ts → a.ts → b.ts → c.ts`. */
  private wayRound(from: number, to: number): string {
    const steps = [from, ...shortestWay(this.graph, to, from)].map((node) => this.names[node] ?? '')
    const hidden = steps.length - MOST.steps
    return (hidden > 1 ? steps.toSpliced(MOST.steps / 2, hidden, `${hidden} more`) : steps).join(' → ')
  }

  private numberOf(name: string): number {
    return keptIn(this.numbers, name, () => {
      this.edges.push(new Map())
      return this.names.push(name) - 1
    })
  }
}
