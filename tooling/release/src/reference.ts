/** `pnpm reference [FOLDER]` builds a browsable reference of every entry point from its TSDoc. */
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { listLibraries, ROOT } from '@skep/checks/workspace'
import { Application, Converter, ReflectionKind } from 'typedoc'
import { COMPILER_OPTIONS } from './declarations.js'

const folder = resolve(process.env.INIT_CWD ?? '.', process.argv[2] ?? join(ROOT, 'reference'))
const entries = listLibraries().flatMap((library) => [...library.entries])

const app = await Application.bootstrapWithPlugins(
  {
    name: 'Skep',
    readme: 'none',
    entryPoints: entries.map(([, file]) => file.replaceAll('\\', '/')),
    disableSources: true,
    excludeExternals: true,
    // The folder may have files of the user's.
    cleanOutputDir: process.argv[2] === undefined,
    // The build has checked the types, and a link to another package's export is no fault of the reader's.
    skipErrorChecking: true,
    validation: false,
    logLevel: 'Error',
  },
  [],
)
app.options.setCompilerOptions(
  entries.map(([, file]) => file),
  COMPILER_OPTIONS,
  undefined,
)
app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
  if (!reflection.kindOf(ReflectionKind.Module)) return
  const path = context.getSymbolFromReflection(reflection)?.declarations?.[0]?.getSourceFile().fileName ?? ''
  reflection.name = entries.find(([, file]) => file === resolve(path))?.[0] ?? reflection.name
})

const project = await app.convert()
if (project !== undefined) await app.generateDocs(project, folder)
if (project === undefined || app.logger.hasErrors()) process.exit(1)
console.log(`The reference is at ${pathToFileURL(join(folder, 'index.html'))}`)
