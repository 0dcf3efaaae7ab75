import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect } from 'vitest';
import { freePorts } from './client.js';

/** Starts `plummet lab` from a package's command, checks what it serves, and stops it. */
export async function checkLab(command, { cwd, env }) {
  const [port] = await freePorts(1);
  const args = [command, 'lab', '--no-browser', '--port', String(port)];
  const lab = spawn(process.execPath, args, {
    cwd,
    env: { ...process.env, JUPYTER_TOKEN: '', ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const exit = once(lab, 'exit');
  const get = (path) => fetch(`http://127.0.0.1:${port}/${path}`);
  try {
    const token = await new Promise((resolve, reject) => {
      let log = '';
      lab.stderr.on('data', (chunk) => {
        const found = /127\.0\.0\.1:\d+\/lab\S*\?token=(\w+)\s/.exec((log += chunk));
        if (found) resolve(found[1]);
      });
      void exit.then(() => reject(new Error(log)));
    });
    // Jupyter prints its address a moment before it listens.
    await expect.poll(async () => (await get('api/kernelspecs')).status, { timeout: 60_000 }).toBe(403);
    expect(await (await get(`api/kernelspecs?token=${token}`)).json()).toMatchObject({
      default: 'plummet',
      kernelspecs: { plummet: {} },
    });
    expect(await (await get(`lab?token=${token}`)).text()).toContain('"name": "plummet-widgets"');
  } finally {
    lab.kill('SIGTERM');
    await exit;
  }
  expect(lab.exitCode).toBe(0);
  await expect(get('api')).rejects.toThrow();
}
