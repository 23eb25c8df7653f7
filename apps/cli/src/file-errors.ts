export { fileError } from '@skep/errors/node'
