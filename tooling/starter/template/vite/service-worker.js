// offline.ts puts `BUILD` above this. A new build takes over once the tabs of the old one have closed.
const PREFIX = `app ${registration.scope} `

addEventListener('install', (event) => event.waitUntil(copyBuild()))
addEventListener('activate', (event) => event.waitUntil(deleteOldBuilds()))
addEventListener('fetch', (event) => event.respondWith(answer(event.request)))

async function copyBuild() {
  const cache = await caches.open(PREFIX + BUILD.id)
  await cache.addAll(BUILD.files.map((file) => new Request(file, { cache: 'no-cache' })))
}

async function deleteOldBuilds() {
  for (const name of await caches.keys())
    if (name.startsWith(PREFIX) && name !== PREFIX + BUILD.id) await caches.delete(name)
}

async function answer(request) {
  const copyOf = (what) => caches.match(what, { cacheName: PREFIX + BUILD.id, ignoreVary: true })
  // An asset has its hash in its name, and never changes. The page may, so the server is asked first.
  if (request.mode !== 'navigate') return (await copyOf(request)) ?? fetch(request)
  return fetch(request).catch(() => copyOf('./'))
}
