// https://docs.kernel.org/admin-guide/cgroup-v2.html
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';

/** For each version: our group in /proc/self/cgroup, its file system in mountinfo, and the files that hold limits. */
const VERSIONS = [
  { group: /^0::(.*)$/m, mount: / - cgroup2 /, limits: ['memory.max', 'memory.high'] },
  { group: /^\d+:[^:]*\bmemory\b[^:]*:(.*)$/m, mount: / - cgroup .*\bmemory\b/, limits: ['memory.limit_in_bytes'] },
];

/**
 * The tightest limit on this process's control group and on those above it, in bytes.
 * Node reads the innermost group only, while Slurm, Kubernetes and systemd put the limit further out.
 */
export function cgroupMemoryLimit(root: string = '/'): number {
  const read = (...path: string[]): string => {
    try {
      return readFileSync(posix.join(root, ...path), 'utf8');
    } catch {
      return '';
    }
  };
  const [groups, mounts] = [read('proc/self/cgroup'), read('proc/self/mountinfo').split('\n')];
  const limits = VERSIONS.flatMap((version) => {
    const group = version.group.exec(groups)?.[1];
    if (group === undefined) return [];
    return mounts
      .filter((line) => version.mount.test(line))
      .flatMap((line) => enclosingFolders(group, line))
      .flatMap((folder) => version.limits.map((name) => Number(read(folder, name)) || Infinity));
  });
  return Math.min(...limits);
}

/** A container's mount shows only part of the hierarchy: the part below `top`. */
function enclosingFolders(group: string, mountLine: string): string[] {
  const [, , , top, mountPoint] = mountLine.split(' ');
  const steps = posix.relative(top, group).split('/').filter(Boolean);
  if (steps[0] === '..') return [];
  return [mountPoint, ...steps.map((_, depth) => posix.join(mountPoint, ...steps.slice(0, depth + 1)))];
}
