import { InvalidArgumentError, type Command } from 'commander';
import type { LabOptions } from '../installation/lab.js';

export default function (program: Command): void {
  program
    .command('lab')
    .description('open a private JupyterLab with the kernel and the widgets')
    .argument('[path]', 'a folder or a notebook', '.')
    .option('--port <number>', 'the port on 127.0.0.1 (default: the first free one from 8888)', parsePort)
    .option('--no-browser', 'only print the address')
    .action(async (path: string, options: LabOptions) => {
      const { openLab } = await import('../installation/lab.js');
      await openLab(path, options);
    });
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('A port is a whole number up to 65535.');
  return Number(text);
}
