import { posix } from 'node:path'
import type { BuildDefinition } from '../../model/ratchet.js'
import type { ReadOptions } from './formats/format.js'

const LEADING_CD = /^\s*cd\s+(?:"([^"$`]+)"|'([^']+)'|([^\s;&|$`]+))\s*(?:&&|;|\n)/

/** The folder that a ratchet's command works in, from the root. */
export function workingFolder({ run = '', folder = '' }: BuildDefinition): string {
  const [, ...spellings] = LEADING_CD.exec(run) ?? []
  return posix.join(folder, spellings.find(Boolean) ?? '', '.')
}

/** Maps the paths in one ratchet's reports, and remarks the reports in which none maps. */
export class ReportPaths {
  /** For each report that names files: one of its paths, until some path turns out to be in the repository. */
  private readonly unmapped = new Map<string, string | null>()
  /** A command's paths start from the folder that it works in, as a report's start from its own. */
  private readonly output: string | undefined

  constructor(
    private readonly locator: ReadOptions['locate'],
    definition: BuildDefinition,
  ) {
    this.output = definition.run && posix.join(workingFolder(definition), 'output')
  }

  readonly locate: ReadOptions['locate'] = (written, report) => {
    const path = this.locator(written, this.output ?? report)
    if (this.unmapped.get(report) !== null) this.unmapped.set(report, path === null ? written : null)
    return path
  }

  get mapsNone(): boolean {
    return [...this.unmapped.values()].every((example) => example !== null)
  }

  warnings(consequence: string): string[] {
    return [...this.unmapped].flatMap(([report, example]) =>
      example === null
        ? []
        : `None of the paths in ${report} is a file of this repository (one is ${example}), so ${consequence}. Run the tool from the repository's root.`,
    )
  }
}
