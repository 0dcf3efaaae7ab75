import { resolve } from 'node:path';
import type { Command } from 'commander';

export default function (program: Command): void {
  program
    .command('install')
    .description('add the kernel and the widgets to your own Jupyter, and a translator to your papermill')
    .option('--prefix <dir>', 'install into this virtual or conda environment (default: for the user)')
    .action(async ({ prefix }: { prefix?: string }) => {
      const { installExtension, installKernel, prefixDataFolder, userDataFolder } =
        await import('../installation/jupyter.js');
      const data = resolve(prefix ? prefixDataFolder(prefix) : userDataFolder());
      console.log(`Installed the kernel in ${installKernel(data)}`);
      console.log(`Installed the extension in ${installExtension(data)}`);
      const { installTranslator, translatorFolder } = await import('../installation/papermill.js');
      const packages = translatorFolder(prefix && resolve(prefix));
      if (packages) console.log(`Installed the translator for papermill as ${installTranslator(packages)}`);
      else console.log('Found no papermill. If you add it, run this again.');
    });
}
