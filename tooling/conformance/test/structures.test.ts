import { STRUCTURES } from '@skep/simulation/structures'
import { describe } from 'vitest'
import { promiseDrop } from './promises/drop.js'
import { promiseForks } from './promises/forks.js'
import { promiseIndependence } from './promises/independence.js'
import { promiseLifetime } from './promises/lifetime.js'
import { promiseOffline } from './promises/offline.js'
import { promisePrivacy } from './promises/privacy.js'
import { promiseWallets } from './promises/wallets.js'

const subjects = STRUCTURES.filter(({ isLogless, mayEvict }) => !isLogless && !mayEvict).flatMap((structure) => [
  [`public ${structure.name}`, { structure, secret: undefined }],
  [`private ${structure.name}`, { structure, secret: new Uint8Array(32).fill(7) }],
])

describe.each(subjects)('a %s', (_, subject) => {
  describe('forks', () => promiseForks(subject))
  describe('drop', () => promiseDrop(subject))
  describe('one writer cannot stop the others', () => promiseIndependence(subject))
  describe('wallets', () => promiseWallets(subject))
  describe('offline', () => promiseOffline(subject))
  describe('closing', () => promiseLifetime(subject))
  describe('privacy', () => promisePrivacy(subject))
})
