import { writeFileSync } from 'node:fs'
import { EMBEDDED_FILE, embeddedSource } from './embed.js'

writeFileSync(EMBEDDED_FILE, embeddedSource())
