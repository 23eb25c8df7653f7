// Native addons, such as the FUSE binding, are compiled on install, and node-gyp would download Node's headers for that.
// Most installations of Node have them already. pnpm loads this file first, and its build scripts inherit the setting.
const { existsSync } = require('node:fs')
const { join, resolve } = require('node:path')

const prefix = resolve(process.execPath, '../..')
if (existsSync(join(prefix, 'include/node/node_api.h'))) process.env.npm_config_nodedir ??= prefix
