import { decode, type Encoding, encodingOf } from '../../support/source/decode.js'
import { inlineTests } from '../../support/source/inline-tests.js'
import { Lines } from '../../support/source/lines.js'
import { type Regions, regionsOf } from '../../support/source/regions.js'
import { Wrapping } from '../../support/source/wrapping.js'

/** One file as all ratchets see it. Whatever is derived from the bytes is derived once, and only on demand. */
export class SourceFile {
  private decoded: string | undefined
  private indexed: Lines | undefined
  private parted: Wrapping | undefined
  private tested: [start: number, end: number][] | undefined
  private lexed: Regions | null | undefined

  constructor(
    readonly path: string,
    readonly bytes: Buffer,
    /** More than the length of `bytes` when the file is past the size limit. */
    readonly size = bytes.length,
    readonly encoding: Encoding = encodingOf(bytes),
  ) {}

  get text(): string {
    return (this.decoded ??= this.encoding === 'binary' ? '' : decode(this.bytes, this.encoding))
  }

  get lines(): Lines {
    return (this.indexed ??= new Lines(this.text))
  }

  get wrapping(): Wrapping {
    return (this.parted ??= new Wrapping(this.text, this.regions))
  }

  /** Where the tests that stand in it start and end. */
  get tests(): [start: number, end: number][] {
    return (this.tested ??= inlineTests(this.path, this.text, this.regions))
  }

  /** Whether `skip` leaves out what stands at an offset. */
  isSkipped(offset: number, skip: readonly string[]): boolean {
    if (skip.includes(this.regions?.kindAt(offset) ?? '')) return true
    return skip.includes('tests') && this.tests.some(([start, end]) => start <= offset && offset < end)
  }

  /** Where its comments and strings are. Null when its language is not known. */
  get regions(): Regions | null {
    return this.lexed === undefined ? (this.lexed = regionsOf(this.path, this.text)) : this.lexed
  }
}
