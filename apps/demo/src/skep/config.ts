import type { AppConfig } from '@skep/app'

/** What the app is opened with. The node's address is in a file, so that one build can be hosted anywhere. */
export async function loadConfig(): Promise<AppConfig> {
  const { node } = await (await fetch('config.json')).json()
  return { node, name: 'skep-demo', deviceName: describeBrowser(navigator.userAgent) }
}

/** Such as "Firefox on Android". Later names in a user agent are those of other browsers, so the order matters. */
function describeBrowser(agent: string): string {
  const browser = ['Firefox', 'Edg', 'Chrome', 'Safari'].find((name) => agent.includes(name)) ?? 'A browser'
  const system = ['iPhone', 'iPad', 'Android', 'Windows', 'Mac', 'Linux'].find((name) => agent.includes(name))
  return `${browser.replace('Edg', 'Edge')}${system ? ` on ${system}` : ''}`
}
