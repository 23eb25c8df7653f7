packages:
  - packages/*
  - apps/*
  - tooling/*
  - tooling/bench/suites/*

# `pnpm test` and `pnpm start` work in a fresh clone.
verifyDepsBeforeRun: install
# Lets one script line set a variable on Windows too.
shellEmulator: true

catalog:
  # The line that @scure depends on, so that an app has one copy. It also bundles 1.7 KB smaller than 2.5.
  "@noble/ciphers": ~2.4.0
  "@noble/curves": ~2.4.0
  "@noble/hashes": ~2.4.0
  rxjs: ^7.8.2

overrides:
  # Later releases crash on import under Node 20. Only the Hypercore benchmarks load it.
  fs-native-extensions: 1.4.5

# These ship prebuilt binaries, so their install scripts need not run.
ignoredBuiltDependencies:
  - classic-level
  - esbuild
  - secp256k1
