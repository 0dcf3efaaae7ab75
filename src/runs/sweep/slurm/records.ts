// What a sweep's folder holds for Slurm.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { remove, type FileContent } from '../../atomic.js';
import type { SweepFolder } from '../folder.js';
import type { Member } from '../member.js';
import type { Job } from './queue.js';

/** What one task of the array is to do. */
export interface TaskRequest extends Pick<Member, 'case' | 'choices'> {
  registry: string;
  cache: boolean;
}

const RESULTS = ['run.json', 'error.txt'];

/** `job.txt` holds `1234_5`, or `1234_5;cluster` as sbatch prints it. */
export function readJob(folder: SweepFolder, member: string): Job | undefined {
  const [, id, cluster] = /^(\d+_\d+)(?:;(\S+))?/.exec(folder.readNote(member, 'job.txt') ?? '') ?? [];
  const owner = statSync(folder.memberPath(member, 'job.txt'), { throwIfNoEntry: false })?.uid;
  return id ? { id, cluster, own: owner === process.getuid?.() } : undefined;
}

export function writeJobs(folder: SweepFolder, members: string[], array: string, cluster?: string): void {
  const suffix = cluster ? `;${cluster}` : '';
  members.forEach((member, task) => folder.writeNote(member, 'job.txt', `${array}_${task}${suffix}`));
}

/** Clears the way for a new job. Returns the files that it removed, to put back if Slurm refuses that job. */
export function setAside(folder: SweepFolder, member: string): FileContent[] {
  const paths = [...RESULTS, 'job.txt'].map((name) => folder.memberPath(member, name)).filter(existsSync);
  const files = paths.map((path): FileContent => [path, readFileSync(path)]);
  paths.forEach(remove);
  return files;
}

export function logOf(folder: SweepFolder, { id }: Job): string {
  return join(folder.path, 'logs', `${id}.log`);
}

export function hasResult(folder: SweepFolder, member: string): boolean {
  return RESULTS.some((name) => existsSync(folder.memberPath(member, name)));
}

/** NFS remembers for up to a minute that a file was absent. A change of our own makes it look at the folder again. */
export function refreshListing(folder: SweepFolder, member: string): void {
  const probe = folder.memberPath(member, `.${process.pid}.tmp`);
  try {
    writeFileSync(probe, '');
    readdirSync(folder.memberPath(member));
  } catch {
    // Then the result shows a little later.
  }
  remove(probe);
}
