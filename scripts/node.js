// `node scripts/node.js 24` installs that version of Node into .cache if need be, and prints the folder that holds it.
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from './setup/support.js';

const [major] = process.argv.slice(2);
if (!/^\d+$/.test(major ?? '')) throw new Error('Give a major version of Node, such as 24.');
const prefix = fileURLToPath(new URL(`../.cache/node-${major}`, import.meta.url));
const folder = join(prefix, 'node_modules', 'node', 'bin');
if (!existsSync(join(folder, 'node'))) {
  mkdirSync(prefix, { recursive: true });
  run(`Installing Node ${major}`, 'npm', ['install', '--prefix', prefix, '--no-save', `node@${major}`], {
    cwd: prefix,
  });
}
console.log(folder);
