import { readBlob } from '@skep/blobs'
import { type TarMember, writeTar } from '@skep/client/internal'
import type { Manifest } from '@skep/manifest'
import { withSizes } from '@skep/manifest/internal'
import { cleanPath } from '../http/parts.js'
import { readLink } from '../links.js'

/** A tar archive of the files whose paths begin with `prefix`, under their whole paths. */
export function toTar(manifest: Manifest, prefix: string, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  const { store, format } = manifest
  async function* files(): AsyncGenerator<TarMember> {
    for await (const entry of withSizes(store, manifest.walk(prefix, { signal }), { signal })) {
      if (entry.type === 'directory') continue
      // Swarm 0.5 gives the mode that its manifest has, even none. Bee's manifests leave out the usual one.
      const { reference, size, mtime, contentType = '', mode = format === 'bee' ? 0o644 : 0 } = entry
      if (entry.type === 'symlink') {
        yield {
          path: cleanPath(entry.path),
          mtime,
          size: 0,
          content: '',
          linkTo: await readLink(manifest, entry, signal),
        }
        continue
      }
      yield {
        path: cleanPath(entry.path),
        size,
        mode,
        mtime,
        contentType,
        content: readBlob(store, reference, { signal }),
      }
    }
  }
  return writeTar(files())
}
