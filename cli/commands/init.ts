import { constants, copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../src/errors.js';
import { packagePath } from '../../kernel/package.js';

export default function (program: Command): void {
  program
    .command('init')
    .description("copy the paper's notebooks into a folder, keeping any file that is there")
    .argument('<dir>', 'the folder, which is made if need be')
    .action((folder: string) => {
      copyMissing(packagePath('notebooks'), folder);
      console.log('Open them with "plummet lab", or make pages of them with "plummet publish".');
    });
}

const exists = (error: unknown): boolean => ['EEXIST', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');

function copyMissing(source: string, target: string): void {
  try {
    mkdirSync(target, { recursive: true });
  } catch (error) {
    throw exists(error)
      ? new InputError(`${target} cannot be a folder, because a file is in its way. Choose another.`)
      : error;
  }
  for (const entry of readdirSync(source, { withFileTypes: true }).filter(({ name }) => !name.startsWith('.'))) {
    const [from, to] = [join(source, entry.name), join(target, entry.name)];
    if (entry.isDirectory()) copyMissing(from, to);
    else console.log(copyIfAbsent(from, to) ? `Wrote ${to}` : `Kept  ${to}, which already exists`);
  }
}

function copyIfAbsent(from: string, to: string): boolean {
  try {
    copyFileSync(from, to, constants.COPYFILE_EXCL);
    return true;
  } catch (error) {
    if (exists(error)) return false;
    throw error;
  }
}
