// Keeps a copy of the app, so that it opens with the web server down. The build puts `BUILD` above this.
const CACHE = `skep-demo/${BUILD.id}`

addEventListener('install', (event) => {
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(BUILD.files)))
  skipWaiting()
})

addEventListener('activate', (event) => {
  const isOld = (name) => name.startsWith('skep-demo/') && name !== CACHE
  const deleteOld = async () => Promise.all((await caches.keys()).filter(isOld).map((name) => caches.delete(name)))
  event.waitUntil(deleteOld().then(() => clients.claim()))
})

addEventListener('fetch', (event) => event.respondWith(answer(event.request)))

async function answer(request) {
  const cache = await caches.open(CACHE)
  const copy = await cache.match(request, { ignoreSearch: true, ignoreVary: true })
  if (copy === undefined) return fetch(request)
  // An asset's name has its hash in it. All else can change, so the server is asked first.
  if (new URL(request.url).pathname.includes('/assets/')) return copy
  const fresh = await fetch(request).catch(() => undefined)
  if (!fresh?.ok) return copy
  if (request.url.endsWith('/config.json')) await cache.put(request, fresh.clone())
  return fresh
}
