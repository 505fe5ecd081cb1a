import { basename } from 'node:path';
import type { Command } from '../Command.ts';
import { ConsoleError } from '../ConsoleError.ts';
import type { ConsoleIO } from '../ConsoleIO.ts';
import { defineCommand, type InputOf } from '../input/CommandDefinition.ts';

/** Each script asks the program as it was typed, so one script serves every project. With no answer, files are offered. */
const SCRIPTS = {
  bash: (program: string, name: string) => String.raw`${name}() {
  local line="${'${COMP_LINE:0:COMP_POINT}'}" words candidate
  read -a words <<< "$line"
  [[ $line == *' ' ]] && words+=('')
  # Bash breaks words at ":" and "=", and replaces only what follows the last break.
  local current="${'${words[${#words[@]}-1]}'}"
  local kept="${'${current%"${current##*[:=]}"}'}"
  COMPREPLY=()
  while IFS= read -r candidate; do
    COMPREPLY+=("$(printf '%q' "${'${candidate#"$kept"}'}")")
  done < <("${'${words[0]/#\\~/$HOME}'}" _complete -- "${'${words[@]:1}'}" 2>/dev/null)
}
complete -o default -F ${name} ${program}
`,
  zsh: (program: string, name: string) => `#compdef ${program}
${name}() {
  local -a candidates
  candidates=(\${(f)"$(\${~words[1]} _complete -- "\${(@Q)words[2,CURRENT]}" 2>/dev/null)"})
  if (( \${#candidates} )); then
    compadd -- "\${candidates[@]}"
  else
    _files
  fi
}
compdef ${name} ${program}
`,
  fish: (program: string, name: string) => `function ${name}
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    set -l program $words[1]
    set -e words[1]
    $program _complete -- $words "$current" 2>/dev/null | string match -r '.+'
    or __fish_complete_path "$current"
end
complete -c ${program} -f -a '(${name})'
`,
};

export class CompletionCommand implements Command {
  static readonly definition = defineCommand({
    name: 'completion',
    description: 'Print the script that completes commands in a shell',
    arguments: { shell: { choices: ['bash', 'zsh', 'fish'], required: true } },
    options: { program: { description: 'The name that the program is typed by, if not that of its file' } },
    help: [
      "Add one line to the shell's start-up file, with the path of the program:",
      '  ~/.bashrc                   eval "$(path/to/console completion bash)"',
      '  ~/.zshrc                    eval "$(path/to/console completion zsh)"',
      '  ~/.config/fish/config.fish  path/to/console completion fish | source',
    ].join('\n'),
  });

  execute(
    { shell, program = basename(process.argv[1] ?? '') }: InputOf<typeof CompletionCommand>,
    io: ConsoleIO,
  ): void {
    if (!/^\w[\w.-]*$/.test(program)) {
      throw new ConsoleError('invalid_input', `"${program}" cannot be completed. Give a plain name with --program.`);
    }
    io.raw(SCRIPTS[shell](program, `_partita_${program.replace(/\W/g, '_')}`));
  }
}
