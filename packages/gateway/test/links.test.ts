import { buildManifest } from '@skep/manifest'
import { describe, expect, test } from 'vitest'
import { send, start } from './http.js'
import { packTar, unpackTar } from './tar.js'

const symlink = (path, target) => ({ path, type: 'symlink', target })
const hardLink = (path, target) => ({ path, type: 'link', target })

describe.each(['bzz:', 'bzz'])('a tar archive sent to /%s', (route) => {
  async function upload(files) {
    const { url } = await start()
    const batch = JSON.parse((await send(`${url}/stamps/1000000000/20`, { method: 'POST' })).text).batchID
    const headers = { 'content-type': 'application/x-tar', 'swarm-collection': 'true', 'swarm-postage-batch-id': batch }
    const answer = await send(`${url}/${route.replace(':', ':/')}`, {
      method: 'POST',
      headers,
      body: await packTar(files),
    })
    return { ...answer, get: (path) => send(`${url}/${route}/${/[\da-f]{64}/.exec(answer.text)}/${path}`) }
  }

  test('serves its links, wherever their targets stand in it', async () => {
    const { get, headers } = await upload([
      symlink('404.html', 'latest/page.html'),
      symlink('latest', './v2/'),
      { path: 'v2/page.html', text: 'first' },
      hardLink('./copy.txt', './v2/page.html'),
      { path: 'v2/page.html', text: 'second' },
      symlink('v2/up.txt', '../copy.txt'),
      hardLink('v2/twin.txt', 'v2/up.txt'),
      symlink('replaced', 'copy.txt'),
      { path: 'replaced', text: 'a file' },
    ])
    const paths = ['404.html', 'latest/page.html', 'copy.txt', 'latest/up.txt', 'v2/twin.txt', 'replaced']
    const answers = await Promise.all(paths.map(get))
    expect(answers.map(({ text }) => text)).toEqual(['second', 'second', 'first', 'first', 'first', 'a file'])
    expect([answers[2].headers['content-type'], headers['skep-left-out']]).toEqual([
      expect.stringMatching(/^text\/plain/),
      undefined,
    ])
  })

  test('names what has no content to store', async () => {
    const lost = [
      { path: 'pipe', type: 'fifo' },
      symlink('ä, b', 'gone'),
      symlink('out', '../a'),
      symlink('loop', 'loop'),
    ]
    const { headers } = await upload([{ path: 'a', text: 'a' }, ...lost])
    expect(headers['skep-left-out']).toBe('pipe, %C3%A4%2C%20b, out, loop')
  })

  test('is refused if a hard link has no target', async () => {
    expect(await upload([hardLink('b', 'a')])).toMatchObject({
      status: 400,
      text: expect.stringContaining('hard link'),
    })
  })
})

describe('a folder in the format of "skep up"', () => {
  async function serve(files, documents = {}) {
    const { url, store } = await start()
    const root = await buildManifest(store, {}, async (manifest) => {
      await manifest.addFiles(files)
      await manifest.setDocuments(documents)
    })
    return { root, get: (path, accept = '*/*') => send(`${url}/bzz:/${root}/${path}`, { headers: { accept } }) }
  }

  test('is served through its links, which stay links in an archive', async () => {
    const link = (path, content) => ({ path, type: 'symlink', content })
    const files = [
      { path: 'a/home.html', content: 'home' },
      link('index.html', 'b/home.html'),
      link('b', '/a'),
      link('c', 'c'),
    ]
    const { get } = await serve(files, { index: 'index.html' })
    const answers = await Promise.all(['', 'b/home.html', 'b', 'c'].map((path) => get(path)))
    expect(answers.map(({ status, text }) => (status === 200 ? text : status))).toEqual(['home', 'home', 301, 404])
    const members = await unpackTar((await get('', 'application/x-tar')).bytes)
    expect(members.map(({ type }) => type)).toEqual(['file', 'symlink', 'symlink', 'symlink'])
  })

  test('answers a path that begins several names with their list, and a missing index with where to look', async () => {
    const names = ['readme.md.1', 'readme.md.2', 'images/a', 'index<b>']
    const { root, get } = await serve(names.map((path) => ({ path, content: path })))
    const json = await get('readme.md', 'application/json')
    expect([json.status, JSON.parse(json.text).Msg]).toEqual([
      300,
      names
        .slice(0, 2)
        .map((name) => `<a href='/bzz:/${root}/${name}'>${name}</a><br/>`)
        .join(''),
    ])
    expect(await get('i', 'text/html')).toMatchObject({
      status: 300,
      text: expect.stringMatching(/>images\/<.*>index&lt;b&gt;</),
    })
    expect((await get('readme.md')).text).toContain(`/bzz:/${root}/readme.md.2`)
    expect((await get('inde')).status).toBe(404)
    expect(await get('')).toMatchObject({ status: 404, text: expect.stringContaining(`/bzz-list:/${root}/`) })
  })
})
