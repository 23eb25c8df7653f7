import { Plus, X } from 'lucide-react'
import type { ReactNode, SubmitEvent } from 'react'
import { addItem, type Board, type Item, removeItem, setDone } from '../skep/board.js'
import { useItems, useWorkspace } from './hooks.js'
import { Name } from './names.js'
import { fieldOf, IconButton } from './parts.js'

export function Todos(): ReactNode {
  const { writable, record } = useWorkspace()
  const { board, items: todos } = useItems('todos')

  const add = (event: SubmitEvent<HTMLFormElement>): void => {
    event.preventDefault()
    const text = fieldOf(new FormData(event.currentTarget), 'text')
    if (text === '') return
    addItem(board, 'todos', { text, done: false })
    record('added', text)
    event.currentTarget.reset()
  }
  return (
    <section className="todos" aria-label="To-dos">
      <h3>
        To-dos{' '}
        {todos.length > 0 && <small>{`${todos.filter(({ done }) => done).length} of ${todos.length} done`}</small>}
      </h3>
      <ul>
        {todos.map((todo) => (
          <Todo key={todo.id} board={board} todo={todo} />
        ))}
      </ul>
      <form onSubmit={add} hidden={!writable}>
        <IconButton type="submit" icon={Plus} label="Add" tabIndex={-1} />
        <input name="text" aria-label="New to-do" placeholder="Add a to-do" maxLength={500} autoComplete="off" />
      </form>
    </section>
  )
}

function Todo({ board, todo: { id, text, done } }: { board: Board; todo: Item<'todos'> }): ReactNode {
  const { writable, record } = useWorkspace()
  const toggle = (): void => {
    setDone(board, id, !done)
    record(done ? 'reopened' : 'finished', text)
  }
  const remove = (): void => {
    removeItem(board, 'todos', id)
    record('removed', text)
  }
  // No author is stored: the document knows whose device signed each value.
  const author = board.authorOf(done ? ['todos', id, 'done'] : ['todos', id])
  return (
    <li>
      <label>
        <input type="checkbox" checked={done} disabled={!writable} onChange={toggle} />
        <bdi>{text}</bdi>
      </label>
      <small>
        {done ? 'done by' : 'by'} <Name of={author} />
      </small>
      <IconButton icon={X} label={`Remove ${text}`} className="reveal" hidden={!writable} onClick={remove} />
    </li>
  )
}
