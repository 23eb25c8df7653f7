import { isUnavailable } from '@skep/store'
import { Download, File as FileIcon, Paperclip, Trash2, Upload } from 'lucide-react'
import { type ReactNode, useMemo, useRef, useState } from 'react'
import { EMPTY } from 'rxjs'
import { addItem, type Board, type Item, removeItem } from '../skep/board.js'
import { fetchFile, formatSize, saveAs, storeFile, watchDelivery } from '../skep/files.js'
import { useAttempt, useItems, useObservable, useWorkspace } from './hooks.js'
import { Name } from './names.js'
import { IconButton, Notice } from './parts.js'

export function FilesPanel({ hidden }: { hidden: boolean }): ReactNode {
  const { space, writable, record } = useWorkspace()
  const attempt = useAttempt()
  const { board, items: files } = useItems('files')
  const picker = useRef<HTMLInputElement>(null)
  const [saving, setSaving] = useState<{ key: number; name: string; fraction: number }[]>([])

  const attach = async (file: File): Promise<void> => {
    const [key, { name, size }] = [Math.random(), file]
    setSaving((all) => [...all, { key, name, fraction: 0 }])
    await attempt(async () => {
      const reference = await storeFile(space, file, (fraction) =>
        setSaving((all) => all.map((one) => (one.key === key ? { key, name, fraction } : one))),
      )
      addItem(board, 'files', { name, size, reference })
      record('attached', name)
    })
    setSaving((all) => all.filter((one) => one.key !== key))
  }
  return (
    <section
      className="panel"
      aria-label="Files"
      hidden={hidden}
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => {
        event.preventDefault()
        for (const file of event.dataTransfer.files) void attach(file)
      }}
    >
      <div className="row">
        <h3>Files</h3>
        <button type="button" className="button" disabled={!writable} onClick={() => picker.current?.click()}>
          <Upload /> Attach files
        </button>
        <input
          ref={picker}
          type="file"
          multiple
          hidden
          onChange={({ target }) => {
            for (const file of target.files ?? []) void attach(file)
            target.value = ''
          }}
        />
      </div>
      <ul className="list">
        {saving.map(({ key, name, fraction }) => (
          <li key={key}>
            <FileIcon />
            <div className="grow">
              <bdi>{name}</bdi>
              <Progress label="Encrypting" fraction={fraction} />
            </div>
          </li>
        ))}
        {files.toReversed().map((file) => (
          <FileRow key={file.id} board={board} file={file} />
        ))}
      </ul>
      {files.length + saving.length === 0 && (
        <Notice icon={Paperclip} title="No files yet">
          <p>Drop one here, of up to 100 MB. It is encrypted before it leaves this device.</p>
        </Notice>
      )}
    </section>
  )
}

function FileRow({ board, file: { id, name, size, reference } }: { board: Board; file: Item<'files'> }): ReactNode {
  const { space, writable, record, report } = useWorkspace()
  const author = board.authorOf(['files', id, 'reference'])
  const isMine = author === space.member
  const delivery = useMemo(() => (isMine ? watchDelivery(space, reference) : EMPTY), [isMine, space, reference])
  const sent = useObservable(delivery, report)
  const [fetched, setFetched] = useState<number>()

  const download = async (): Promise<void> => {
    if (fetched !== undefined) return
    setFetched(0)
    try {
      saveAs(name, await fetchFile(space, reference, setFetched))
    } catch (error) {
      report(isUnavailable(error) ? `${name} is not on this device yet. Try again when online.` : error)
    }
    setFetched(undefined)
  }
  const remove = (): void => {
    if (!confirm(`Remove “${name}” for everyone?`)) return
    removeItem(board, 'files', id)
    record('removed', name)
  }
  return (
    <li>
      <FileIcon />
      <div className="grow">
        <bdi>{name}</bdi>
        <small>
          {formatSize(size)} · <Name of={author} />
          {sent === 1 && ' · Sent'}
          {sent === 0 && <span className="waiting"> · Not sent yet</span>}
        </small>
        {sent !== undefined && sent > 0 && sent < 1 && <Progress label="Sending" fraction={sent} />}
        {fetched !== undefined && <Progress label="Fetching" fraction={fetched} />}
      </div>
      <IconButton icon={Download} label={`Download ${name}`} onClick={download} />
      <IconButton hidden={!writable} icon={Trash2} label={`Remove ${name}`} onClick={remove} />
    </li>
  )
}

function Progress({ label, fraction }: { label: string; fraction: number }): ReactNode {
  return (
    <small>
      <progress aria-label={label} value={fraction} /> {label} {Math.floor(fraction * 100)}%
    </small>
  )
}
