import type { Side } from '../../model/change.js'
import type { Finding } from '../../model/finding.js'
import type { TreeDefinition, TreeRatchet } from '../../model/ratchet.js'
import { groupBy, listOf } from '../../support/collections.js'
import { globTest } from '../../support/globs.js'
import { once, remembered } from '../../support/remembered.js'
import { Cycles } from './cycles.js'
import { asModuleFolder, folderAmong, layerRule, nodeGlob } from './layers.js'
import { findingOfLink, type Link, targetName } from './links.js'

export interface LinkFindings extends Record<Side, Finding[]> {
  /** What the head has, where `head` is in the terms of a comparison. */
  present?: Finding[]
  advice?: () => string[]
}

interface LinkedChange {
  links: { base?: readonly Link[]; head: readonly Link[] }
  /** Gives the head's name for a file of the base. */
  renamed: (path: string) => string
  pathsAt: (side: Side) => readonly string[]
}

export function findingsAmong(ratchet: TreeRatchet, change: LinkedChange): LinkFindings {
  const { definition } = ratchet
  if (definition.cycles !== undefined) return inCycles(ratchet, change)
  const { links, renamed } = change
  const forbidden = definition.layers === undefined ? importRule(definition) : layerText(definition)
  const among = (some: readonly Link[], name: (path: string) => string): Finding[] =>
    counted(
      some.flatMap((link) => {
        const verdict = forbidden(link)
        return verdict ? findingOfLink(link, name, verdict.text) : []
      }),
      definition,
    )
  return { base: among(links.base ?? [], renamed), head: among(links.head, String) }
}

type Rule = (link: Link) => { text?: string } | undefined

function layerText({ layers, scopes = [] }: TreeDefinition): Rule {
  const complaintOf = layerRule(listOf(layers), scopes)
  return (link) => {
    const complaint = complaintOf(link)
    return complaint === undefined
      ? undefined
      : { text: `${complaint}: ${link.from} → ${targetName(link, link.from)}` }
  }
}

/** A name that starts with `/` is a glob of the repository's files. */
function importRule({ imports }: TreeDefinition): Rule {
  const isWanted = globTest(listOf(imports).filter((name) => name.startsWith('/')))
  const isDropped = globTest(listOf(imports).flatMap((name) => (name.startsWith('!/') ? name.slice(1) : [])))
  return ({ files, finding }) => {
    const kept = files.filter((file) => !isDropped(file))
    const isNamed = finding.imported?.isNamed === true && (files.length === 0 || kept.length > 0)
    return isNamed || kept.some((file) => isWanted(file) || isWanted(asModuleFolder(file))) ? {} : undefined
  }
}

/** For `count`, which can apply only once it is known which imports are findings. */
function counted(findings: Finding[], { count }: TreeDefinition): Finding[] {
  if (count !== 'files' && count !== 'lines') return findings
  const groups = groupBy(findings, ({ path, line }) => `${path ?? ''}:${count === 'lines' ? (line ?? 0) : 0}`)
  return Array.from(groups.values(), (group) => group.find(({ allowed }) => !allowed) ?? group[0])
}

function inCycles(
  { definition: { cycles = 'file' }, policy }: TreeRatchet,
  { links, renamed, pathsAt }: LinkedChange,
): LinkFindings {
  const noun = cycles === 'file' ? 'file' : 'folder'
  const layerOf = folderAmong([nodeGlob(cycles)])
  const nodeOf = (path: string): string | undefined => (noun === 'file' ? path : layerOf(path)?.folder)
  const head = new Cycles(links.head, nodeOf, noun)
  const present = head.members()
  const advice = (): string[] => head.advice()
  if (!links.base) return { base: [], head: present, advice }

  // A file that moves to another folder leaves its imports behind there, unless the whole folder has a new name.
  const nodesAt = remembered((side: Side) => new Set(pathsAt(side).map(nodeOf)))
  const formerNodeOf = (path: string): string | undefined => {
    const [before, now] = [nodeOf(path), nodeOf(renamed(path))]
    if (noun === 'file' || before === undefined) return now
    return now === undefined || now === before || nodesAt('head').has(before) || nodesAt('base').has(now)
      ? before
      : now
  }
  const known = once(() => new Set(links.base?.map((link) => findingOfLink(link, renamed).key)))
  const isNew = (link: Link): boolean => !known().has(findingOfLink(link, String).key)
  // An allowed import is on no cycle, but a reviewer should see it.
  const allowed = (some: readonly Link[], name: (path: string) => string): Finding[] =>
    some.filter(({ finding }) => finding.allowed).map((link) => findingOfLink(link, name))
  const allowedNow = allowed(links.head, String)
  // An allowance on an old import earns no credit, so that import bears the weight of all that it frees.
  const keys = new Set(allowedNow.map(({ key }) => key))
  const isWaived = (link: Link): boolean =>
    keys.size > 0 && !link.finding.allowed && keys.has(findingOfLink(link, renamed).key)
  const [waived, rest] = [links.base.filter(isWaived), links.base.filter((link) => !isWaived(link))]
  const base = new Cycles(rest, formerNodeOf, noun)
  const members = base.members()
  const freed =
    waived.length > 0 ? new Cycles(links.base, formerNodeOf, noun).members().length - members.length : 0
  const bearers = waived.map((link, at) => ({
    ...findingOfLink(link, renamed),
    weight: at === 0 ? freed : 0,
  }))
  return {
    base: [...members, ...bearers, ...allowed(rest, renamed)],
    head: [...head.since(base, isNew, policy.strict !== false), ...allowedNow],
    present,
    advice,
  }
}
