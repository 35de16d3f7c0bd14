import { digest } from '../support/digest.js'

/** Enough for a message to say what it is about. Some go on to quote a page of code. */
const MOST_WORDS = 40
/** Each word is kept as this many characters, which tells it from the few others in one statement. */
export const WORD_LENGTH = 3
const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'

function withoutFolders(message: string): string {
  return message.replace(/[^\s'"`(]+/g, (word) =>
    word.slice(Math.max(word.lastIndexOf('/'), word.lastIndexOf('\\')) + 1),
  )
}

/** A hash of a message without what changes when code moves: digits, and the folders of paths. */
export function withoutPlace(message: string): string {
  return digest(withoutFolders(message).replace(/\d+/g, '0').replace(/\s+/g, ''))
}

/** A short hash of each word of a message, other than numbers and folders. Notes store it, so it must never change. */
export function hashedWords(message: string): string {
  // Later lines explain or quote code, except that pylint lists the places of duplicate code there.
  const [summary = ''] = message.split(/\n(?!==)/, 1)
  const words = withoutFolders(summary).match(/(?<![\p{L}\p{N}_$])[\p{L}_$][\p{L}\p{N}_$]*/gu) ?? []
  return words.slice(0, MOST_WORDS).map(hashedWord).join('')
}

/** Eighteen bits of a hash in the manner of FNV-1a, in Base64. */
export function hashedWord(written: string): string {
  // A word that starts the sentence in one message may be its second in another.
  const word = written.toLowerCase()
  let hash = 0x811c9dc5
  for (let at = 0; at < word.length; at++) hash = Math.imul(hash ^ word.charCodeAt(at), 0x01000193)
  // A last letter hardly reaches the highest bits, so they are stirred once more.
  hash = Math.imul(hash ^ (hash >>> 15), 0x01000193)
  hash = Math.imul(hash ^ (hash >>> 13), 0x85ebca6b)
  return [26, 20, 14].map((shift) => DIGITS.charAt((hash >>> shift) & 63)).join('')
}
