import { InvalidArgumentError, type Command } from 'commander';
import { interruptSignal } from './interrupt.js';

export default function (program: Command): void {
  program
    .command('verify')
    .description("check a published site's hashes, then run its code again and compare the numbers")
    .argument('<dir>', 'the folder that publish wrote')
    .option('--hashes-only', "run none of the site's code")
    .option(
      '--tolerance <relative>',
      'how far any number may differ; a run may differ by its accuracy too',
      parseTolerance,
      1e-6,
    )
    .action(async (site: string, options: { hashesOnly?: boolean; tolerance: number }) => {
      const { verify } = await import('../publish/verify/verify.js');
      const { problems, unchecked } = await verify(site, {
        ...options,
        signal: interruptSignal(),
        report: console.error,
      });
      if (unchecked.length > 0) console.error(['Not checked:', ...unchecked].join('\n  '));
      if (problems.length > 0) throw new Error([`${site} failed verification.`, ...problems].join('\n  '));
      const rest = unchecked.length > 0 ? ', but for what is listed as not checked' : '';
      console.log(options.hashesOnly ? `Verified the hashes of ${site}. No code was run.` : `Verified ${site}${rest}.`);
    });
}

function parseTolerance(text: string): number {
  const tolerance = Number(text);
  if (text.trim() !== '' && tolerance >= 0 && tolerance < 1) return tolerance;
  throw new InvalidArgumentError('Give a number from 0 to below 1, such as 1e-4.');
}
