import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['{packages,apps,tooling}/*/test/**/*.test.ts'],
    setupFiles: process.env.SKEP_REQUIRE_ALL ? [] : ['tooling/testing/src/skip-slowest.ts'],
    // Tests import the built packages, which Node loads as it would for a user.
    server: { deps: { external: [/\/dist\//] } },
    // Generous on purpose: these end a hung test, and no test measures speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 60_000, interval: 20 } },
    maxWorkers: '100%',
  },
})
