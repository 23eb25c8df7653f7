/** The `pss` namespace of Swarm 0.5. */
import { SkepError } from '@skep/errors'
import { encodeUtf8, toHex } from '@skep/hex'
import { type Message, type Pss, stringToTopic } from '@skep/pss'
import { map } from 'rxjs'
import { CODES, RpcError, worded } from './errors.js'
import { bytes, flag, type Methods, method, secret, text, topic } from './params.js'
import { Events } from './session.js'

/** The methods for one connection, which hears the node's other clients and not itself. */
export function pssMethods(pss: Pss): Methods {
  const { keys } = pss
  const client = {}
  const peerAddress = (key: Uint8Array, on: Uint8Array): string =>
    worded(`invalid topic '${hex(on)}' for pubkey '${hex(key)}'`, () => hex(keys.getPeerAddress(key, on)))

  return {
    pss_getPublicKey: method([], () => hex(pss.publicKey)),
    pss_baseAddr: method([], () => hex(pss.baseAddr)),
    pss_stringToTopic: method([text], (name) => hex(stringToTopic(name))),

    pss_setPeerPublicKey: method([bytes, topic, bytes], (key, on, address) => {
      const problem = `Cannot unmarshal pubkey: ${toHex(encodeUtf8(hex(key)))}`
      // Messages name their sender by the uncompressed key, so no other form is taken.
      if (key.length !== 65) refuse(problem, 'A public key must be uncompressed: 65 bytes, starting with 0x04.')
      worded(problem, () => keys.getPeerTopics(key))
      keys.setPeerPublicKey(key, on, checkAddress(address))
    }),
    pss_getPeerTopics: method([bytes], (key) => keys.getPeerTopics(key).map(hex)),
    pss_getPeerAddress: method([bytes, topic], (key, on) => peerAddress(key, on)),
    pss_getAsymmetricAddressHint: method([topic, bytes], (on, key) => peerAddress(key, on)),

    pss_setSymmetricKey: method([secret, topic, bytes, flag], (key, on, address, decrypts) => {
      if (key.length !== 32) refuse(`wrong key size: ${key.length}`, 'A symmetric key must be 32 bytes.')
      return keys.setSymmetricKey(key, on, checkAddress(address), decrypts)
    }),
    pss_getSymmetricKey: method([text], (id) => hex(keys.getSymmetricKey(id))),
    pss_getSymmetricAddressHint: method([topic, text], (on, id) => hex(keys.getSymmetricAddress(id, on))),
    pss_getAddress: method([topic, flag, text], (on, isAsymmetric, key) =>
      hex(isAsymmetric ? keys.getPeerAddress(key, on) : keys.getSymmetricAddress(key, on)),
    ),

    pss_sendAsym: method([bytes, topic, bytes], (key, on, message, signal) => {
      peerAddress(key, on)
      return pss.sendAsym(key, on, checkMessage(message), { signal, client })
    }),
    pss_sendSym: method([text, topic, bytes], (id, on, message, signal) => {
      worded(`missing valid send symkey ${id}: non-existent key ID`, () => keys.getSymmetricAddress(id, on))
      return pss.sendSym(id, on, checkMessage(message), { signal, client })
    }),
    pss_sendRaw: method([bytes, topic, bytes], (address, on, message, signal) =>
      pss.sendRaw(checkAddress(address), on, checkMessage(message), { signal, client }),
    ),

    pss_subscribe: method([text, topic, flag, flag], (name, on, raw, neighbourhood) => {
      if (name !== 'receive') throw new RpcError(CODES.method, `no "${name}" subscription in pss namespace`)
      return new Events(pss.subscribe(on, { raw, neighbourhood, client }).pipe(map(toEvent)))
    }),

    ...handshakeMethods(pss),
  }
}

function handshakeMethods({ keys, handshakes }: Pss): Methods {
  return {
    pss_addHandshake: method([topic], (on) => handshakes.accept(on)),
    pss_removeHandshake: method([topic], (on) => handshakes.refuse(on)),
    pss_handshake: method([bytes, topic, flag, flag], (key, on, waits, isForced, signal) => {
      keys.getPeerAddress(key, on)
      const { outgoing } = handshakes.keys(key, on)
      if (outgoing.length > 0 && !isForced) return waits ? outgoing : null
      if (waits) return handshakes.start(key, on, { signal })
      // A caller that does not wait learns the outcome from pss_getHandshakeKeys.
      return void handshakes.start(key, on).catch(() => {})
    }),
    pss_getHandshakeKeys: method([bytes, topic, flag, flag], (key, on, wantsIncoming, wantsOutgoing) => {
      const { incoming, outgoing } = handshakes.keys(key, on)
      return [...(wantsIncoming ? incoming : []), ...(wantsOutgoing ? outgoing : [])]
    }),
    pss_getHandshakeKeyCapacity: method([text], (id) => handshakes.describe(id).capacity),
    pss_getHandshakePublicKey: method([text], (id) => hex(handshakes.describe(id).publicKey)),
    pss_releaseHandshakeKey: method([bytes, topic, text, flag], (key, on, id) => {
      const { incoming, outgoing } = handshakes.keys(key, on)
      return [...incoming, ...outgoing].includes(id) && keys.removeSymmetricKey(id)
    }),
  }
}

function toEvent({ kind, payload, from, keyId }: Message): object {
  return { Msg: hex(payload), Asymmetric: kind === 'asymmetric', Key: keyId ?? (from === undefined ? '' : hex(from)) }
}

function checkAddress(address: Uint8Array): Uint8Array {
  return address.length <= 32 ? address : refuse('address too long', 'An address must be at most 32 bytes.')
}

function checkMessage(message: Uint8Array): Uint8Array {
  return message.length > 0 ? message : refuse('invalid message length', 'A message must not be empty.')
}

function refuse(wording: string, problem: string): never {
  throw new RpcError(CODES.failed, wording, { cause: new SkepError('INVALID_ARGUMENT', problem) })
}

function hex(value: Uint8Array | string): string {
  return `0x${typeof value === 'string' ? value : toHex(value)}`
}
