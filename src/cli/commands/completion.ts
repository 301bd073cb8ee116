import { builtInNames } from '../../api/transforms.js';
import { HookshiftError } from '../../index.js';
import { reasonTerms } from '../../report/glossary.js';
import { COMMANDS, type Flag } from '../flags.js';
import { commandOf, type Invocation } from '../invocation.js';
import { print } from '../terminal.js';

/** The flag by which a script asks for candidates. The words typed so far follow it. */
export const COMPLETE_FLAG = '--complete';

/** Both offer file names as well wherever hookshift has no candidate. */
const SCRIPTS: Record<string, string> = {
  bash: `_hookshift() {
  local IFS=$'\\n'
  COMPREPLY=($(hookshift ${COMPLETE_FLAG} "\${COMP_WORDS[@]:1:COMP_CWORD}"))
  [[ \${#COMPREPLY[@]} -gt 0 && $COMP_CWORD -eq 1 ]] && COMPREPLY+=($(compgen -d -- "$2"))
  return 0
}
complete -o default -o filenames -F _hookshift hookshift
`,
  zsh: `#compdef hookshift
_hookshift() {
  local -a candidates
  candidates=(\${(f)"$(hookshift ${COMPLETE_FLAG} "\${(@)words[2,CURRENT]}")"})
  compadd -a candidates
  (( \${#candidates} == 0 || CURRENT == 2 )) && _files
}
compdef _hookshift hookshift
`,
};

export async function completionScript({ operands: [named] }: Invocation): Promise<number> {
  const shell = named ?? (process.env.SHELL?.endsWith('zsh') ? 'zsh' : 'bash');
  const script = Object.hasOwn(SCRIPTS, shell) ? SCRIPTS[shell] : undefined;
  if (script === undefined) {
    throw new HookshiftError(`there is completion for ${Object.keys(SCRIPTS).join(' and ')}, not for ${shell}`);
  }
  await print(script);
  return 0;
}

export async function complete(words: readonly string[]): Promise<number> {
  const current = words.at(-1) ?? '';
  const matches = candidates(words.slice(0, -1), current).filter((word) => word.startsWith(current));
  await print(matches.map((word) => `${word}\n`).join(''));
  return 0;
}

function candidates(earlier: readonly string[], current: string): readonly string[] {
  const command = commandOf(earlier);
  const flags = Object.entries<Flag>(COMMANDS[command].flags);
  // bash makes a word of the `=` in `--format=json`.
  const previous = earlier.at(earlier.at(-1) === '=' ? -2 : -1);
  const isPrevious = ([name, { alias }]: [string, Flag]): boolean =>
    previous === `--${name}` || (alias !== undefined && previous === `-${alias}`);
  const [name, flag] = flags.find(isPrevious) ?? [];
  if (flag && flag.type !== 'boolean') return name === 'transform' ? builtInNames() : (flag.choices ?? []);
  if (current.startsWith('-')) {
    return [...flags.map(([other]) => (other === 'cache' ? '--no-cache' : `--${other}`)), '--help', '--version'];
  }
  if (earlier.length === 0) return Object.keys(COMMANDS).filter((other) => other !== 'migrate');
  if (command === 'explain') return reasonTerms().map((term) => term.name);
  return command === 'completion' ? Object.keys(SCRIPTS) : [];
}
