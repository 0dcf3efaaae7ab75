/**
 * Jupyter names itself in JPY_PARENT_PID, so that a kernel need not outlive it. Returns a test of whether it has gone.
 * On Windows the value is a handle, which Node cannot wait on, and an orphan keeps its parent's id.
 */
export function parentHasGone(named: string): () => boolean {
  const parent = process.ppid;
  if (process.platform === 'win32') return () => !isAlive(parent);
  // A wrapper may stand between us. In a container of its own, the kernel cannot see Jupyter at all.
  const jupyter = Number(named);
  const visible = jupyter > 1 && isAlive(jupyter);
  return () => process.ppid !== parent || (visible && !isAlive(jupyter));
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
