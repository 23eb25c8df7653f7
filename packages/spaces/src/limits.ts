/** docs/limits.md lists these. */

export const MOST_MEMBERS = 1000
/** For one person: those that are linked at one time, and those that ever were. */
export const MOST_DEVICES = 16
export const MOST_DEVICES_EVER = 256
/** Beyond this many operations, a space makes no more invites. */
export const MOST_OPERATIONS = 16_384
/** Beyond this many, a device reads only the control feeds of the owner and the admins. */
export const MOST_OPERATIONS_READ = 32_768
export const LARGEST_OPERATION: number = 4 << 20
export const LONGEST_NAME = 256
export const LONGEST_INVITE = 4096
export const MOST_USES = 1000
/** How many requests are read for one invite, and how large each may be. */
export const MOST_REQUESTS = 4096
export const LARGEST_REQUEST: number = 1 << 20
export const LARGEST_PRESENCE = 12_288
/** How many logs one key may write in a space. */
export const MOST_LOGS = 65_536
/** How many sessions one presence knows of at a time. */
export const MOST_PEERS = 4096
/** How many milliseconds a removal waits for the news, and again for its pins, before it goes ahead without. */
export const LONGEST_DELAY = 15_000
