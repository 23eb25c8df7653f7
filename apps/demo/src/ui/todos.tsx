import { Plus, X } from 'lucide-react'
import type { ReactNode, SubmitEvent } from 'react'
import { addItem, type Item, listItems, removeItem, setDone } from '../skep/board.js'
import { useLive, useWorkspace } from './hooks.js'
import { fieldOf, IconButton, Name } from './parts.js'

export function Todos(): ReactNode {
  const { board, activity } = useWorkspace()
  const todos = listItems(useLive(board), 'todos')

  const add = (event: SubmitEvent<HTMLFormElement>): void => {
    event.preventDefault()
    const text = fieldOf(new FormData(event.currentTarget), 'text')
    if (text === '') return
    addItem(board, 'todos', { text, done: false })
    activity.record('added', text)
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
          <Todo key={todo.id} todo={todo} />
        ))}
      </ul>
      <form onSubmit={add}>
        <IconButton type="submit" icon={Plus} label="Add" tabIndex={-1} />
        <input name="text" aria-label="New to-do" placeholder="Add a to-do" maxLength={500} autoComplete="off" />
      </form>
    </section>
  )
}

function Todo({ todo: { id, text, done } }: { todo: Item<'todos'> }): ReactNode {
  const { board, activity } = useWorkspace()
  const toggle = (): void => {
    setDone(board, id, !done)
    activity.record(done ? 'reopened' : 'finished', text)
  }
  const remove = (): void => {
    removeItem(board, 'todos', id)
    activity.record('removed', text)
  }
  // No author is stored: the document knows which key signed each value.
  const author = board.authorOf(done ? ['todos', id, 'done'] : ['todos', id])
  return (
    <li>
      <label>
        <input type="checkbox" checked={done} onChange={toggle} />
        <bdi>{text}</bdi>
      </label>
      <small>
        {done ? 'done by' : 'by'} <Name of={author} />
      </small>
      <IconButton icon={X} label={`Remove ${text}`} className="reveal" onClick={remove} />
    </li>
  )
}
