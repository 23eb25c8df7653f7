/** What a library promises to programs, as text: its exports with their types, and the error codes that it adds. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import {
  CompilerState,
  Extractor,
  ExtractorConfig,
  ExtractorLogLevel,
  type ExtractorMessage,
} from '@microsoft/api-extractor'
import type { Library } from '@skep/checks/workspace'
import { declaredCodes } from './error-codes.js'

/** Reports by the name of their library. `scratch` is an empty folder. */
export function reportLibraries(libraries: Library[], scratch: string): Map<string, string> {
  const files = libraries.flatMap(({ entries }) => [...entries.values()])
  let compilerState: CompilerState | undefined

  const declarations = (folder: string, file: string): string => {
    const config = configure(folder, file, scratch)
    compilerState ??= CompilerState.create(config, { additionalEntryPoints: files })
    Extractor.invoke(config, { compilerState, localBuild: true, messageCallback: silence })
    const code = /```ts\n(.*)```/s.exec(readFileSync(join(scratch, 'entry.api.md'), 'utf8'))?.[1] ?? ''
    return code
      .replace(/^ *(\/\/ |import ).*\n/gm, '')
      .replace(/\n+/g, '\n')
      .trim()
  }

  return new Map(
    libraries
      .filter(({ entries }) => entries.size > 0)
      .map(({ name, folder, entries }) => {
        const sections = [...entries].map(([path, file]) => `// ${path}\n\n${declarations(folder, file)}\n`)
        const codes = declaredCodes(folder).map((code) => `${code}\n`)
        return [name, [...sections, ...(codes.length > 0 ? [`// Error codes\n\n${codes.join('')}`] : [])].join('\n')]
      }),
  )
}

function silence(message: ExtractorMessage): void {
  message.handled = true
}

function configure(folder: string, file: string, scratch: string): ExtractorConfig {
  const compilerOptions = { module: 'NodeNext', target: 'ES2022', strict: true, skipLibCheck: true, types: [] }
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, 'package.json'),
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: file,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [file] } },
      apiReport: {
        enabled: true,
        reportFileName: 'entry',
        reportFolder: scratch,
        reportTempFolder: join(scratch, 'new'),
        // A type that an export mentions is part of the promise, exported or not.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: { default: { logLevel: ExtractorLogLevel.None } } },
    },
  })
}
