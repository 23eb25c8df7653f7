import { readFileSync } from 'node:fs'
import { createSigner } from '@skep/secp256k1'
import { encodeTicket, rootOf } from '@skep/spaces/internal'
import { expect, test } from 'vitest'
