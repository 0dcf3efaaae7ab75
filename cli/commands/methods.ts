import type { Command } from 'commander';
import { InputError } from '../../src/errors.js';
import { suggestion } from '../../src/suggestion.js';

export default function addMethods(program: Command): void {
  program
    .command('methods')
    .description("list the methods, or explain one's settings")
    .argument('[name]', 'a method')
    .action(async (name?: string) => {
      const { methods } = await import('../../src/methods/registry.js');
      const chosen = Object.values(methods).filter((method) => name === undefined || method.name === name);
      if (chosen.length === 0)
        throw new InputError(`Unknown method ${name}: ${suggestion(name!, Object.keys(methods))}`);
      for (const { name: own, honours = [] } of chosen)
        console.log(`${own}: takes ${honours.join(', ') || 'plain cases alone'}`);
      for (const { key, limits, meaning } of (name && chosen[0].help?.()) || [])
        console.log(`\n  ${key}: ${meaning}\n    ${limits}`);
    });
}
