/** Compares two reports of the command. */

interface Usage {
  args: string[]

  flags: Map<string, { short?: string; takesValue: boolean; repeats: boolean }>
}

/** One line for each verb, argument or flag of the `promised` report that `today`'s has lost. */
export function findCommandBreaks(promised: string, today: string): string[] {
  const usages = readUsages(today)
  return [...readUsages(promised)].flatMap(([verb, old]) => {
    const usage = usages.get(verb)
    if (usage === undefined) return `${verb} is gone.`
    const lostFlags = [...old.flags].filter(([name, { short, takesValue, repeats }]) => {
      const flag = usage.flags.get(name)
      return flag?.takesValue !== takesValue || (short && flag.short !== short) || (repeats && !flag.repeats)
    })
    const takesArgs = fewest(usage) <= fewest(old) && most(usage) >= most(old)
    return [
      ...(takesArgs ? [] : [`${verb} does not take ${old.args.join(' ') || 'an empty list of arguments'}.`]),
      ...lostFlags.map(([name]) => `${verb} ${name} is gone or narrowed.`),
    ]
  })
}

function readUsages(report: string): Map<string, Usage> {
  const blocks = [...report.matchAll(/^(skep(?: [a-z][\w-]*)*)(.*)((?:\r?\n +--.*)*)/gm)]
  return new Map(
    blocks.map(([, verb = '', args = '', lines = '']) => {
      const flags: Usage['flags'] = new Map()
      for (const [line, name = '', short, value] of lines.matchAll(/(--[\w-]+)(?:, (-\w))?( .*)?/g))
        flags.set(name, { short, takesValue: value !== undefined, repeats: line.endsWith('...') })
      return [verb, { args: args.split(' ').filter(Boolean), flags }]
    }),
  )
}

function fewest({ args }: Usage): number {
  return args.filter((word) => !word.startsWith('[')).length
}

function most({ args }: Usage): number {
  return args.some((word) => /\.\.\.|…/.test(word)) ? Number.POSITIVE_INFINITY : args.length
}
