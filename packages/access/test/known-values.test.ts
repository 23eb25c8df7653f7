// Single values from the other implementations, which need no SKEP_VECTORS folder.
import { unlock } from '@skep/access'
import { putBlob } from '@skep/blobs'
import { createSigner } from '@skep/secp256k1'
import { openStore } from '@skep/store'
import { closing } from '@skep/testing'
import { expect, test } from 'vitest'

test.each([
  [
    'pass',
    { password: 'correct horse' },
    [
      '{"entries":[{"hash":"51d1ecfbeb2a8567bd8cd669b6ba1bf6d2e9cd490a440aa7bbf93265d6fe7b7e0d1c0cc740ac22fe","contentType":"application/bzz-manifest+json","mod_time":"2026-12-20T05:33:44.632336949Z","access":{"type":"pass","salt":"251227c622e33effd7a1edc6a5a3bcc8027000641714523b1b004f1ee4eebed5","kdf_params":{"n":262144,"p":1,"r":8}}}]}',
    ],
  ],
  [
    'pk',
    { key: createSigner('b2'.repeat(32)) },
    [
      '{"entries":[{"hash":"b23739730731f8439e2267b202b186fa6d2eb5a376ce6de431f442235dca3771dd673bd48949878b","contentType":"application/bzz-manifest+json","mod_time":"2026-12-20T05:33:51.941137633Z","access":{"type":"pk","publisher":"03ab5d2e79cfd621b1b027ffb24e2453ed7fb571ba9a841ff0e2473466cabd168d","salt":"4ead37b26924c90159e875e25f4b282899b55c7399ebeef18323c58da253accf"}}]}',
    ],
  ],
  [
    'act',
    { key: createSigner('b2'.repeat(32)) },
    [
      '{"entries":[{"hash":"165a71137e36d25adf539b366b33937a6fe1e0d4475d5dc4221b687a4e8ec55dd2a0777a032eba40","contentType":"application/bzz-manifest+json","mod_time":"2026-12-20T05:33:55.472136268Z","access":{"type":"act","publisher":"03ab5d2e79cfd621b1b027ffb24e2453ed7fb571ba9a841ff0e2473466cabd168d","salt":"747ceea9f2767df6c99f05321176ba30214d567b3050ccd8c1a51c4790f75554","act":"53076e5bdb6501c1bbe049b07b42857be245850d34fe448a2f3374ec0c307862","kdf_params":{"n":262144,"p":1,"r":8}}}]}',
      '{"entries":[{"hash":"30bf13e0164a2fa5a57673191f51b7dda70718391e46db0eb38f999349b6b8bd15873276c7f4a706","path":"6f84688c41ba52baad73fa6ab13f2cc1aabccab5b9c700004129379f2e0aeb14","contentType":"text/plain","mod_time":"0001-01-01T00:00:00Z"},{"hash":"469b9abf1c35b07034d3473b748f67c2cb69bccbacc194de890887aadc77e60c035e18982d9376ad","path":"59a6a5f42df655e13024b1c8ac2ae4986d85794628b79560ada1328a094c0d60","contentType":"text/plain","mod_time":"0001-01-01T00:00:00Z"},{"hash":"ecf6dbc3a5397a2309366bfc17740aa37b3598b64f21eda28f5fa3019d145181639dfb3e824c69bc","path":"273f85ca82187bd1799b4b9d27f757a4e28dd6a83054a5ca13ceb49bfa2ac531","contentType":"text/plain","mod_time":"0001-01-01T00:00:00Z"},{"hash":"35028eb358a9b5d9d91e7729989a7b2cb98868a015a9aaa3739445e7d97561b93388712174be7205","path":"9644730c726cd9ee7081357dd1704f90903a4e9b1d1d6360a5f8a862f473f44c","contentType":"text/plain","mod_time":"0001-01-01T00:00:00Z"}]}',
    ],
  ],
])('a manifest of type %s that Swarm 0.5 made opens', async (_, credentials, blobs) => {
  const store = closing(await openStore())
  const [root] = await Promise.all(blobs.map((text) => putBlob(store, text)))

  expect(await unlock(store, root, credentials)).toBe(
    '304210da52ab35f91a7b626ee5e6ed8233f7edb0d2f3fe6358a33cff88d80ff9',
  )
})
