/** Run as a process of its own, with a folder and a place for the store. Prints its peak memory in MB. */
import { addFolder } from '@skep/fs/node'
import { openStore } from '@skep/store'

const [source = '', name] = process.argv.slice(2)
const store = await openStore({ name })
await addFolder(store, source)
await store.close()
console.log(process.resourceUsage().maxRSS / 1000)
