export { abortable, linkedController, onAbort } from './abort.js'
export { backoff, delay, withDeadline } from './deadline.js'
export { yieldToPage } from './page.js'
export { TaskQueue } from './queue.js'
