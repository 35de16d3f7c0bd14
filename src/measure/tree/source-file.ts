import { decode, type Encoding, encodingOf } from '../../support/source/decode.js'
import { Lines } from '../../support/source/lines.js'
import { type Regions, regionsOf } from '../../support/source/regions.js'
import { Wrapping } from '../../support/source/wrapping.js'

/** One file as all ratchets see it. Whatever is derived from the bytes is derived once, and only on demand. */
export class SourceFile {
  private decoded: string | undefined
  private indexed: Lines | undefined
  private parted: Wrapping | undefined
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

  /** Where its comments and strings are. Null when its language is not known. */
  get regions(): Regions | null {
    return this.lexed === undefined ? (this.lexed = regionsOf(this.path, this.text)) : this.lexed
  }
}
