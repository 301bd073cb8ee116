import type { Argv, Options } from 'yargs';
import { COMMANDS, type Flag } from './flags.js';

export async function help(args: readonly string[]): Promise<number> {
  const { default: yargs } = await import('yargs');
  const cli = yargs([...args])
    .scriptName('hookshift')
    .locale('en')
    .version(false)
    .exitProcess(false);
  cli.wrap(Math.min(cli.terminalWidth() || 120, 120));
  for (const [name, { operands, describe, flags }] of Object.entries(COMMANDS)) {
    const usage = `${name === 'migrate' ? '$0' : name} ${operands}`.trim();
    cli.command(usage, describe, (command) => withFlags(command, flags));
  }
  await cli
    .option('version', { type: 'boolean', describe: 'Show the version', global: false })
    .alias('h', 'help')
    .parseAsync();
  return 0;
}

function withFlags(command: Argv, flags: Record<string, Flag>): Argv {
  const options = Object.entries(flags).map(([name, flag]): [string, Options] => [name, yargsOptions(flag)]);
  return command.options(Object.fromEntries(options));
}

function yargsOptions({ type, describe, alias, choices }: Flag): Options {
  return { type, describe, ...(alias && { alias }), ...(choices && { choices }) };
}
