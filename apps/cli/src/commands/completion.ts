import { type Command, command } from '../command.js'
import { complete } from '../completion.js'

/** Each script asks the command itself, so it stays right after an upgrade. With no answer, the shell completes a file. */
const SCRIPTS = {
  bash: {
    setUp: 'Add this to ~/.bashrc: source <(skep completion bash)',
    script: `_skep() {
  local IFS=$'\\n'
  COMPREPLY=($("\${COMP_WORDS[0]}" completion words -- "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null | cut -f1))
}
complete -o default -F _skep skep`,
  },
  zsh: {
    setUp: 'Add this to ~/.zshrc, after compinit: source <(skep completion zsh)',
    script: `#compdef skep
_skep() {
  local -a found
  found=(\${(f)"$("\${words[1]}" completion words -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  found=("\${(@)found/$'\\t'/:}")
  if [[ -n $found ]]; then _describe skep found; else _files; fi
}
if [[ $funcstack[1] == _skep ]]; then _skep "$@"; else compdef _skep skep; fi`,
  },
  fish: {
    setUp: 'Run this once: skep completion fish > ~/.config/fish/completions/skep.fish',
    script: `function __skep_complete
  set -l words (commandline -opc)
  set -l current (commandline -ct)
  set -e words[1]
  set -l found (skep completion words -- $words "$current" 2>/dev/null)
  if set -q found[1]
    printf '%s\\n' $found
  else
    __fish_complete_path "$current"
  end
end
complete -c skep -f -a '(__skep_complete)'`,
  },
}

export const commands: Command[] = [
  ...Object.entries(SCRIPTS).map(([shell, { setUp, script }]) =>
    command({
      name: `completion ${shell}`,
      summary: `Print the script that completes commands and flags in ${shell}`,
      details: setUp,
      run: (context) => context.print(script, { script }),
    }),
  ),
  command({
    name: 'completion words',
    args: '[WORD...]',
    summary: 'Print what the last of some words could become, as those scripts ask',
    details: 'Put -- before the words.',
    async run(context, words) {
      for (const [word, help] of await complete(words)) await context.print(`${word}\t${help}`, { word, help })
    },
  }),
]
