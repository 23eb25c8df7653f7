import { isUnavailable } from '@skep/store'
import { Download, File as FileIcon, Paperclip, Trash2, Upload } from 'lucide-react'
import { type ReactNode, useMemo, useRef, useState } from 'react'
import { EMPTY } from 'rxjs'
import { addItem, type Item, listItems, removeItem } from '../skep/board.js'
import { fetchFile, storeFile, watchDelivery } from '../skep/files.js'
import { useAttempt, useLive, useObservable, useWorkspace } from './hooks.js'
import { IconButton, Name, Notice } from './parts.js'

export function FilesPanel({ hidden }: { hidden: boolean }): ReactNode {
  const { board, device, seat, activity } = useWorkspace()
  const attempt = useAttempt()
  const files = listItems(useLive(board), 'files').reverse()
  const picker = useRef<HTMLInputElement>(null)
  const [saving, setSaving] = useState<{ key: number; name: string; fraction: number }[]>([])

  const attach = async (file: File): Promise<void> => {
    const [key, { name, size }] = [Math.random(), file]
    setSaving((all) => [...all, { key, name, fraction: 0 }])
    await attempt(async () => {
      const reference = await storeFile(device, seat, file, (fraction) =>
        setSaving((all) => all.map((one) => (one.key === key ? { key, name, fraction } : one))),
      )
      addItem(board, 'files', { name, size, reference })
      activity.record('attached', name)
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
        <button type="button" className="button" onClick={() => picker.current?.click()}>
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
        {files.map((file) => (
          <FileRow key={file.id} file={file} />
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

function FileRow({ file: { id, name, size, reference } }: { file: Item<'files'> }): ReactNode {
  const { board, device, activity } = useWorkspace()
  const author = board.authorOf(['files', id, 'reference'])
  const isMine = author === device.signer.address
  const delivery = useMemo(() => (isMine ? watchDelivery(device, reference) : EMPTY), [isMine, device, reference])
  const sent = useObservable(delivery, device.problems)
  const [fetched, setFetched] = useState<number>()

  const download = async (): Promise<void> => {
    if (fetched !== undefined) return
    setFetched(0)
    try {
      const href = URL.createObjectURL(await fetchFile(device, reference, setFetched))
      Object.assign(document.createElement('a'), { href, download: name || 'attachment' }).click()
      setTimeout(() => URL.revokeObjectURL(href), 60_000)
    } catch (error) {
      device.problems.next(isUnavailable(error) ? `${name} is not on this device yet. Try again when online.` : error)
    }
    setFetched(undefined)
  }
  const remove = (): void => {
    if (!confirm(`Remove “${name}” for everyone?`)) return
    removeItem(board, 'files', id)
    activity.record('removed', name)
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
      <IconButton icon={Trash2} label={`Remove ${name}`} onClick={remove} />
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

function formatSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`
  return bytes < 999_500 ? `${Math.round(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`
}
