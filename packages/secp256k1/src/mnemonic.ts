import { generateMnemonic, validateMnemonic } from '@scure/bip39'
import { wordlist as english } from '@scure/bip39/wordlists/english.js'
import { SkepError } from '@skep/errors'
import { checkLimit, invalidArgument } from '@skep/errors/internal'
import { decodeTextFile } from '@skep/hex'
import { invalidSecret } from './secrets.js'

declare module '@skep/errors' {
  interface ErrorCodes {
    /** A recovery phrase has an unknown word (see `details.position`), the wrong length or a wrong checksum. */
    INVALID_MNEMONIC: true
  }
}

/** The language of a recovery phrase. */
export interface MnemonicOptions {
  /** A list from `@scure/bip39/wordlists`. English by default. */
  wordlist?: readonly string[]
}

const WORD_COUNTS = [12, 15, 18, 21, 24]
const WORD_COUNTS_TEXT = '12, 15, 18, 21 or 24'
const MAX_MNEMONIC_LENGTH = 16_384

/** A new random BIP-39 recovery phrase, of 12 words by default. */
export function createMnemonic(options: MnemonicOptions & { words?: 12 | 15 | 18 | 21 | 24 } = {}): string {
  const { words = 12 } = options
  if (!WORD_COUNTS.includes(words)) throw invalidArgument('words', WORD_COUNTS_TEXT, words)
  return generateMnemonic(wordlistOf(options), (words / 3) * 32)
}

/**
 * Checks a recovery phrase as a person pasted or saved it, and returns its words with single spaces.
 * Case, line breaks, punctuation and numbering do not matter. Errors never quote a word.
 * @throws {@link SkepError} `INVALID_MNEMONIC`; for an unknown word, `details.position` counts from 1.
 */
export function parseMnemonic(mnemonic: string | Uint8Array, options: MnemonicOptions = {}): string {
  const wordlist = wordlistOf(options)
  const words = wordsOf(textOf(mnemonic))

  const position = words.findIndex((word) => !wordlist.includes(word)) + 1
  if (position > 0) {
    throw new SkepError('INVALID_MNEMONIC', `Word ${position} of the recovery phrase is not in the BIP-39 word list.`, {
      fix: 'Check its spelling.',
      details: { position },
    })
  }
  if (!WORD_COUNTS.includes(words.length)) {
    throw new SkepError('INVALID_MNEMONIC', `A recovery phrase has ${WORD_COUNTS_TEXT} words, not ${words.length}.`, {
      fix: 'Check that it was copied whole.',
    })
  }
  const phrase = words.join(' ')
  if (!validateMnemonic(phrase, wordlist)) {
    throw new SkepError('INVALID_MNEMONIC', 'The checksum of the recovery phrase is wrong.', {
      fix: 'Look for words that are out of order, or mistaken for similar ones.',
    })
  }
  return phrase
}

function wordlistOf({ wordlist = english }: MnemonicOptions): string[] {
  if (!Array.isArray(wordlist) || wordlist.length !== 2048) throw invalidArgument('wordlist', '2,048 words', wordlist)
  return wordlist
}

function textOf(mnemonic: string | Uint8Array): string {
  if (typeof mnemonic !== 'string' && !(mnemonic instanceof Uint8Array)) {
    throw invalidSecret('The recovery phrase', 'text or the bytes of a text file', mnemonic)
  }
  checkLimit('recovery phrase length', mnemonic.length, MAX_MNEMONIC_LENGTH)
  return typeof mnemonic === 'string' ? mnemonic : decodeTextFile(mnemonic, 'The recovery phrase')
}

function wordsOf(text: string): string[] {
  // Format characters are the invisible ones that web pages add, such as soft hyphens.
  const visible = text.replace(/\p{Cf}/gu, '')
  const tokens: string[] =
    visible
      .normalize('NFKD')
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? []
  const words = tokens.filter((token) => !/^\d+$/.test(token))

  // Wallets show numbered words in columns, which are copied row by row. Where each word has its number, that decides.
  const numbers = tokens.filter((_, at) => at % 2 === 0).map(Number)
  const numbered = words.map((_, at) => words[numbers.indexOf(at + 1)])
  return tokens.length === 2 * words.length && numbered.every((word) => word !== undefined) ? numbered : words
}
