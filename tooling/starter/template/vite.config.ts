import basicSsl from '@vitejs/plugin-basic-ssl'
import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'
import { localNode } from './vite/local-node.ts'
import { offline } from './vite/offline.ts'

export default defineConfig(({ mode }) => ({
  plugins: [
    // A change to main.tsx reloads the page, since running it again would make a second root.
    react({ exclude: [/\/node_modules\//, /\/src\/main\.tsx$/] }),
    localNode(),
    offline(),
    // A browser gives a page on another machine its cryptography only over HTTPS.
    mode === 'lan' && basicSsl(),
  ],
  // A browser keeps its data by origin, so a port that moved would look like a new device.
  server: { strictPort: true, host: mode === 'lan' },
  preview: { strictPort: true },
  build: { chunkSizeWarningLimit: 1500 },
}))
