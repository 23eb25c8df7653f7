export { type ProviderStatus, SkepProvider, type SkepProviderConfig } from './provider.js'
