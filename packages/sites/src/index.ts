export type { Encoding, TextEncoding } from './encoding.js'
export type { Change, HistoryEntry } from './history.js'
export type { Checkpoint } from './metadata.js'
export type { SiteInfo, SiteOptions, SiteStat, VersionOptions } from './reader.js'
export type { SiteSettings } from './settings.js'
export type { Version } from './site.js'
export {
  type CreateSiteOptions,
  type PublishOptions,
  type SiteFiles,
  Sites,
  type SitesConfig,
  type SpaceSitesConfig,
} from './sites.js'
export type { QuotaRequest } from './storage.js'
