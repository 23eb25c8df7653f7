packages:
  - packages/*
  - apps/*
  - tooling/*
  - tooling/bench/suites/*

# `pnpm test` and `pnpm start` work in a fresh clone.
verifyDepsBeforeRun: install
# Lets one script line set a variable on Windows too.
shellEmulator: true
# Every test can import it. The root cannot list it, because npm has to read that manifest to install from git.
publicHoistPattern:
  - "@skep/testing"

catalog:
  # The line that @scure depends on, so that an app has one copy. It also bundles 1.7 KB smaller than 2.5.
  "@noble/ciphers": ~2.4.0
  "@noble/curves": ~2.4.0
  "@noble/hashes": ~2.4.0
  rxjs: ^7.8.2

overrides:
  # Later releases crash on import under Node 20. Only the Hypercore benchmarks load it.
  fs-native-extensions: 1.4.5
  # The Yjs benchmark runs the server of y-websocket 2 in memory, on its own copy of ws.
  "y-websocket@2>y-leveldb": "-"
  "y-websocket@2>ws": "-"

# Optional: it compiles against libfuse, and where that fails the install goes on without it.
onlyBuiltDependencies:
  - "@cocalc/fuse-native"

patchedDependencies:
  # It passes on the access time where it means the time of change.
  "@cocalc/fuse-native": apps/cli/patches/fuse-native.patch

# These ship prebuilt binaries, so their install scripts need not run.
ignoredBuiltDependencies:
  - "@foundry-rs/anvil"
  - cbor-extract
  - classic-level
  - esbuild
  - secp256k1
