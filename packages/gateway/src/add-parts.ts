import { SkepError } from '@skep/errors'
import { contentTypeOf, type FileAttributes, type FileEntry, type Manifest } from '@skep/manifest'
import type { Part } from './http/parts.js'
import { resolveLinks } from './links.js'

type File = FileAttributes & Pick<Part, 'path' | 'content'>

const LONGEST_HEADER = 2048

/** Puts the parts of one upload in a manifest. */
export class PartAdder {
  readonly #leftOut: string[] = []
  /** By path. They wait for the end, since what they lead to may come later. */
  readonly #symlinks = new Map<string, { file: File; target: string }>()

  /** Names, in the answer, the devices, pipes and links to nowhere that were left out, as far as there is room. */
  report(response: Response): Response {
    const names = this.#leftOut.map((path) => encodeURIComponent(path).replaceAll('%2F', '/')).join(', ')
    const shown = names.length > LONGEST_HEADER ? names.slice(0, LONGEST_HEADER).replace(/[^ ]*$/, '...') : names
    if (shown !== '') response.headers.set('Skep-Left-Out', shown)
    return response
  }

  /**
   * A link to a file becomes a second entry for the same content, which any Swarm node can serve. A link to a folder
   * stays a link.
   * @param toFile - Says where a part goes, and what is recorded of it.
   */
  async add(
    manifest: Manifest,
    parts: AsyncGenerator<Part>,
    signal: AbortSignal,
    toFile: (part: Part) => File,
  ): Promise<void> {
    try {
      for (let isMore = true; isMore; ) {
        const hardLinks: Part[] = []
        await manifest.addFiles(this.#upToHardLink(parts, toFile, hardLinks), { signal })
        for (const link of hardLinks) {
          const target = toFile({ ...link, path: link.target as string }).path
          await this.#addHardLink(manifest, toFile(link), target, signal)
        }
        isMore = hardLinks.length > 0
      }
    } finally {
      await parts.return(undefined)
    }
    for (const { file, target } of this.#symlinks.values()) await this.#addSymlink(manifest, file, target, signal)
  }

  /** A hard link stands for what its target is at that point, so all before it must be in the manifest. */
  async *#upToHardLink(
    parts: AsyncGenerator<Part>,
    toFile: (part: Part) => File,
    stoppedAt: Part[],
  ): AsyncGenerator<File> {
    for (let next = await parts.next(); !next.done; next = await parts.next()) {
      const [{ kind, target = '' }, file] = [next.value, toFile(next.value)]
      this.#symlinks.delete(file.path)
      if (kind === 'hard link') return void stoppedAt.push(next.value)
      if (kind === 'symlink') this.#symlinks.set(file.path, { file, target })
      else if (kind === 'special') this.#leftOut.push(file.path)
      else yield file
    }
  }

  async #addHardLink(manifest: Manifest, file: File, target: string, signal: AbortSignal): Promise<void> {
    const symlink = this.#symlinks.get(target)
    if (symlink !== undefined) return void this.#symlinks.set(file.path, { file, target: symlink.target })
    const entry = await manifest.get(target, { signal })
    if (entry?.type === 'file') return addCopy(manifest, file, entry, signal)
    const problem = `${JSON.stringify(file.path)} is a hard link to ${JSON.stringify(target)}, which is not before it in the archive.`
    throw new SkepError('MALFORMED', problem, { fix: 'Make the archive with --hard-dereference.' })
  }

  async #addSymlink(manifest: Manifest, file: File, target: string, signal: AbortSignal): Promise<void> {
    const place = await resolveLinks(file.path, (path) => this.#symlinks.get(path)?.target)
    const entry = place ? await manifest.get(place, { signal }) : undefined
    if (entry?.type === 'file') return addCopy(manifest, { ...file, mode: file.mode && entry.mode }, entry, signal)
    if (place !== undefined && (await manifest.hasPrefix(place && `${place}/`, { signal })))
      return manifest.addFiles([{ ...file, type: 'symlink', contentType: '', content: target }], { signal })
    this.#leftOut.push(file.path)
  }
}

function addCopy(manifest: Manifest, file: File, of: FileEntry, signal: AbortSignal): Promise<void> {
  const { path, mode, mtime } = file
  const contentType = file.contentType || contentTypeOf(path, manifest.format) || of.contentType
  return manifest.add(path, { reference: of.reference, size: of.size, contentType, mode, mtime }, { signal })
}
