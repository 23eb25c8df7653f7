import { findLayerViolations } from './layers.js'

const violations = findLayerViolations()
console.log(violations.join('\n') || 'Every import points down the layers.')
process.exitCode = violations.length > 0 ? 1 : 0
