import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { available } from '@skep/testing'

/** A mount needs the device, the program that unmounts, and the binding, which is optional and may not have been built. */
export function hasFuse() {
  return available('FUSE', existsSync('/dev/fuse') && !spawnSync('fusermount', ['-V']).error && hasBinding())
}

function hasBinding() {
  try {
    createRequire(import.meta.url)('@cocalc/fuse-native')
    return true
  } catch {
    return false
  }
}
