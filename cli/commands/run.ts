import type { Command } from 'commander';
import { InputError } from '../../src/errors.js';
import { assignmentsOption, parsePapermillValue, type Assignments } from '../../kernel/runner/assignments.js';
import { interruptSignal } from './interrupt.js';

interface RunFlags {
  out: string;
  set: Assignments;
  parameters?: Assignments;
  parameters_raw?: Assignments;
  parameters_file?: string[];
}

/** papermill's flags that take two words. */
const PAIR_FLAGS = ['-p', '--parameters', '-r', '--parameters_raw'];

export default function (program: Command): void {
  const command = program
    .command('run')
    .description('execute notebooks from top to bottom')
    .argument('<notebook...>', '.ipynb files')
    .requiredOption('--out <dir>', 'the folder for the executed notebooks')
    .addOption(assignmentsOption('override a variable of the cell tagged "parameters"', '--set <name=value>'))
    .option('-p, --parameters <name value>', 'the same, as papermill takes it', pairParser(parsePapermillValue))
    .option('-r, --parameters_raw <name value>', 'the same, with the value as text', pairParser(String))
    .option(
      '-f, --parameters_file <file>',
      'names and values in YAML or JSON, which the other flags override',
      (file, earlier: string[] = []) => [...earlier, file],
    )
    .action(runCommand);
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (args) => parseOptions(joinPairs(args));
}

async function runCommand(paths: string[], flags: RunFlags): Promise<void> {
  const { runNotebooks } = await import('../../kernel/runner/run.js');
  const assignments: Assignments = {};
  for (const file of flags.parameters_file ?? []) {
    const { readParameterFile } = await import('../../kernel/runner/parameter-file.js');
    Object.assign(assignments, await readParameterFile(file));
  }
  Object.assign(assignments, flags.parameters, flags.parameters_raw, flags.set);
  await runNotebooks(paths, flags.out, assignments, interruptSignal());
}

/** Commander gives a flag one word, so each pair becomes `name=value`. */
function joinPairs([word, ...rest]: string[]): string[] {
  if (word === undefined) return [];
  if (!PAIR_FLAGS.includes(word)) return [word, ...(word === '--' ? rest : joinPairs(rest))];
  const [name, value, ...others] = rest;
  if (value === undefined || /^-|=/.test(name) || value === '--out') throw notAPair();
  return [word, `${name}=${value}`, ...joinPairs(others)];
}

function pairParser(parse: (text: string) => unknown): (pair: string, earlier?: Assignments) => Assignments {
  return (pair, earlier) => {
    const equals = pair.indexOf('=');
    if (equals < 0) throw notAPair();
    return { ...earlier, [pair.slice(0, equals)]: parse(pair.slice(equals + 1)) };
  };
}

function notAPair(): InputError {
  return new InputError('-p and -r take a name and a value as two words, as in -p viscosity 0.01.');
}
