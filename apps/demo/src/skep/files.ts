/** An attachment is an encrypted blob. The board has only its reference, and others fetch it when they want it. */
import { blobHold, getBlob, putBlob } from '@skep/blobs'
import { SkepError } from '@skep/errors'
import type { Space } from '@skep/spaces'
import { tagProgress } from '@skep/store'
import { combineLatest, defer, map, type Observable, of, switchMap } from 'rxjs'

/** A download is put together in memory. */
export const LARGEST_FILE = 100_000_000

type OnProgress = (fraction: number) => void

/** Resolves to the reference once the file is in this store. The outbox sends it from there. */
export async function storeFile(space: Space, file: File, onProgress: OnProgress): Promise<string> {
  if (file.size > LARGEST_FILE) {
    throw new SkepError('LIMIT_EXCEEDED', `${file.name} is larger than the 100 MB that an attachment can have.`)
  }
  const { store } = space
  // A tag counts the chunks of one upload as the node confirms them.
  const { uid: tag } = await store.tags.create()
  const reference = await putBlob(space, file, {
    tag,
    onProgress: (bytes) => onProgress(bytes / (file.size || 1)),
  })
  await store.tags.finish(tag, reference)
  return reference
}

/** How much of a file that was attached here is on the node, from 0 to 1. */
export function watchDelivery({ store, hold }: Space, reference: string): Observable<number> {
  const progress = defer(() => store.tags.getByAddress(reference)).pipe(
    switchMap((tag) =>
      tag ? store.tags.observe(tag.uid).pipe(map((now) => tagProgress(now, 'synced'))) : of(undefined),
    ),
    map((now) => (now?.total ? now.count / now.total : 0)),
  )
  return combineLatest([store.outbox.observeSent(`${hold}/${blobHold(reference)}`), progress]).pipe(
    map(([isSent, fraction]) => (isSent ? 1 : Math.min(fraction, 0.99))),
  )
}

/** Fetches a file, checking every chunk, and keeps it for use offline. */
export async function fetchFile(
  { store, hold }: Space,
  reference: string,
  onProgress: OnProgress,
): Promise<Uint8Array<ArrayBuffer>> {
  return getBlob(store, reference, {
    hold: `${hold}/${blobHold(reference)}`,
    maxSize: LARGEST_FILE,
    onProgress: (done, total) => onProgress(done / (total || 1)),
  })
}

/** Offers a file to the user as a download. */
export function saveAs(name: string, bytes: Uint8Array<ArrayBuffer>): void {
  // Never the sender's type: as HTML or SVG it could run in this origin, which has the keys.
  const href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }))
  Object.assign(document.createElement('a'), { href, download: name || 'attachment' }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

export function formatSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`
  return bytes < 999_500 ? `${Math.round(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`
}
