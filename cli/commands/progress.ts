import { SingleBar } from 'cli-progress';
import type { Watcher } from '../../src/runs/observe.js';
import { duration } from '../../src/views/summaries.js';

const LOG_MS = 5000;

/** Shows progress on standard error: a bar on a terminal, and a line every few seconds in a log. */
export function progressBar(label: string, counted: string): Watcher {
  const bar = new SingleBar({
    format: `{label} [{bar}] {percentage}% | {steps} ${counted}{left}`,
    barsize: 24,
    stream: process.stderr,
    noTTYOutput: true,
    notTTYSchedule: LOG_MS,
    clearOnComplete: true,
    linewrap: true,
  });
  bar.start(1, 0, { label: printable(label), steps: 0, left: '' });
  return {
    onProgress: ({ fraction, steps, secondsLeft }) =>
      bar.update(fraction, { steps, left: secondsLeft ? ` | ${duration(secondsLeft)} left` : '' }),
    onEnd: () => bar.stop(),
  };
}

/** Users' text without the control characters that a terminal would act on. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}
