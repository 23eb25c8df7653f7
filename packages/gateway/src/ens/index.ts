export { createResolver, type Resolver } from './names.js'
