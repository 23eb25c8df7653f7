/** The forms that all of Bee's routes share. */
import { STATUS_CODES } from 'node:http'
import { isSkepError } from '@skep/errors'
import { invalidArgument } from '@skep/errors/internal'
import { fromHex, normalizeHex } from '@skep/hex'
import { readBody } from '../http/body.js'
import { HttpError, toHttpError } from '../http/errors.js'
import type { Exchange } from '../http/routes.js'

const LARGEST_JSON = 16_384

const STATUS_OF_CODE: Readonly<Record<string, number>> = {
  BATCH_NOT_FOUND: 404,
  BUCKET_FULL: 402,
  INSUFFICIENT_FUNDS: 400,
  INSUFFICIENT_VALIDITY: 400,
  STAMP_BUCKET_MISMATCH: 400,
  STAMP_INDEX_INVALID: 400,
  STAMP_OWNER_MISMATCH: 400,
  STAMP_SUPERSEDED: 400,
}

/** Bee's clients tell these apart by its words for them. */
const PHRASE_OF_CODE: Readonly<Record<string, string>> = {
  BUCKET_FULL: 'batch is overissued: ',
  INSUFFICIENT_FUNDS: 'out of funds: ',
  INSUFFICIENT_VALIDITY: 'insufficient amount for 24h minimum validity: ',
}

/** `toHttpError`, which also knows the errors of postage. `overrides` has the statuses that are peculiar to a route. */
function toBeeError(error: unknown, overrides: Readonly<Record<string, number>> = {}): HttpError {
  if (!isSkepError(error)) return toHttpError(error)
  const status = overrides[error.code] ?? STATUS_OF_CODE[error.code] ?? toHttpError(error).status
  return new HttpError(status, (PHRASE_OF_CODE[error.code] ?? '') + error.message)
}

/** For `.catch`, where a route answers some errors with statuses of its own. */
export function answerWith(overrides: Readonly<Record<string, number>>): (error: unknown) => never {
  return (error) => {
    throw toBeeError(error, overrides)
  }
}

export function errorResponse(error: unknown): Response {
  const { status, message, headers } = toBeeError(error)
  return json({ code: status, message }, status, headers)
}

export function json(body: object, status = 200, headers: Record<string, string> = {}): Response {
  return Response.json(body, { status, headers: { 'Cache-Control': 'no-store', ...headers } })
}

/** A success with nothing to tell. */
export function done(status = 200): Response {
  return json({ code: status, message: STATUS_CODES[status] }, status)
}

export function hexParameter(exchange: Exchange, name: string, length: number): string {
  return normalizeHex(exchange.req.param(name) ?? '', { name: `The ${name}`, length })
}

export function bytesParameter(exchange: Exchange, name: string, length: number): Uint8Array {
  return fromHex(hexParameter(exchange, name, length))
}

/** Takes the spellings that Go does. */
export function flagHeader(exchange: Exchange, name: string): boolean | undefined {
  const text = exchange.req.header(name)
  if (text === undefined || text === '') return undefined
  if (/^(1|t|true|0|f|false)$/i.test(text)) return /^[1t]/i.test(text)
  throw invalidArgument(name, 'true or false', text)
}

/** Node reads a header's bytes as Latin-1, which is how JavaScript clients write them; others write UTF-8. */
export function textHeader(exchange: Exchange, name: string): string | undefined {
  const text = exchange.req.header(name) || undefined
  const decoded = text && Buffer.from(text, 'latin1').toString()
  return decoded?.includes('\uFFFD') ? text : decoded
}

export async function readJson(exchange: Exchange, limit: number = LARGEST_JSON): Promise<Record<string, unknown>> {
  const text = new TextDecoder().decode(await readBody(exchange, limit))
  try {
    return { ...JSON.parse(text || '{}') }
  } catch {
    throw new HttpError(400, 'The body is not JSON.')
  }
}

export function notOffered(what: string, why: string): HttpError {
  return new HttpError(501, `This node does not offer ${what}: ${why}.`)
}
