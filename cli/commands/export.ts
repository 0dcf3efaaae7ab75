import type { Command } from 'commander';

export default function addExport(program: Command): void {
  program
    .command('export')
    .description('write a saved run as CSV, and as VTU and PVD files for ParaView')
    .argument('<run>', 'a folder that `solve --out` wrote')
    .option('--out <dir>', 'where to write (default: the same folder)')
    .action(async (folder: string, { out = folder }: { out?: string }) => {
      const { exportRun, loadRun } = await import('../../src/runs/deferred.js');
      const run = await loadRun(folder);
      await exportRun(run, out);
      const fields = run.frames.length > 0 ? ` and fields.pvd (${run.frames.length} times)` : '';
      console.log(`Wrote trajectory.csv${fields} to ${out}.`);
    });
}
