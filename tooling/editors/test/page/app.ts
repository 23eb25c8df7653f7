/** One person's page: a space with a document for each editor. */
import { connect } from '@skep/network'
import { openAccount } from '@skep/spaces'
import { openStore } from '@skep/store'
import { SkepProvider } from '@skep/yjs'
import * as Y from 'yjs'
import { EDITORS } from './editors.js'

export async function openApp({ node, name, invite, online = true, interval }) {
  const store = await openStore({ name: 'app' })
  const connection = connect(store, node, { online })
  const account = await openAccount({ store })
  const [known] = await account.listSpaces({ local: true })
  const space = await (known
    ? account.openSpace(known.id)
    : invite
      ? account.join(invite)
      : account.createSpace({ name }))
  const problems = []
  const opening = Object.entries(EDITORS).map(async ([id, mount]) => {
    const parent = document.body.appendChild(Object.assign(document.createElement('div'), { id }))
    const provider = new SkepProvider(new Y.Doc(), { space, name: id, interval })
    provider.problems.subscribe(({ code }) => problems.push(code))
    const editor = mount(await provider.whenLoaded, parent, { name, color: '#f2b632' })
    provider.status.subscribe(({ writable }) => editor.setEditable(writable))
    return [id, { ...editor, provider }]
  })
  const editors = Object.fromEntries(await Promise.all(opening))
  const flush = () => Promise.all(Object.values(editors).map(({ provider }) => provider.flush()))
  return { account, space, connection, editors, problems, flush }
}
