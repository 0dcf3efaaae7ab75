import { describe, expect, it } from 'vitest';
import { cases } from 'plummet';
import { FieldHistory } from '#src/runs/history.js';

/** Feeds a history with 2,000 steps of a ball high above the floor. */
function record({
  end = 1,
  until = 1,
  frames = 40,
  fieldsAt = [],
  bytes = 4,
  maxBytes = undefined,
  gapAt = () => 0.1,
}) {
  const history = new FieldHistory(
    { case: cases.rubber22, until, frames, fieldsAt, settings: {} },
    undefined,
    maxBytes,
  );
  let [previous, calls] = [undefined, 0];
  const fields = (time) => () => (calls++, { time, points: new Uint8Array(bytes), pointData: {}, blocks: [] });
  for (let step = 0; step <= 2000; step++) {
    const time = (end * step) / 2000;
    const sample = { time, gap: gapAt(time), velocity: -1 };
    history.observe(sample, previous, fields(time));
    previous = sample;
  }
  history.finish(previous, fields(end));
  const times = history.frames.map(({ time }) => time);
  return { times, calls, spacings: times.slice(1, -1).map((time, index) => time - times[index]) };
}

describe('the field history', () => {
  it('samples no frame that it drops when the end is known', () => {
    const { times, calls } = record({});
    expect([times.length, calls, times[0], times.at(-1)]).toEqual([41, 41, 0, 1]);
  });

  it('stays small and even in a run far longer than expected', () => {
    const { times, calls, spacings } = record({ until: 'rebound', end: 10 });
    expect(times.length).toBeGreaterThan(27);
    expect(times.length).toBeLessThan(58);
    expect(calls).toBeLessThan(200);
    expect(Math.max(...spacings) / Math.min(...spacings)).toBeLessThan(1.5);
  });

  it('is denser near the floor', () => {
    const { spacings } = record({ gapAt: (time) => (time < 0.9 ? 0.1 : 1e-3) });
    expect(spacings.at(-1)).toBeLessThan(spacings[0] / 2);
  });

  it('keeps to its memory bound, and still has the times asked for', () => {
    const { times } = record({ bytes: 100, maxBytes: 1000, fieldsAt: [0.333] });
    expect(times.length).toBeLessThanOrEqual(11);
    expect(times).toEqual(expect.arrayContaining([0, 0.333, 1]));
  });

  it('keeps only what is asked for with few frames', () => {
    expect(record({ frames: 0 }).times).toEqual([]);
    expect(record({ frames: 0, fieldsAt: [0.25, 7] }).times).toEqual([0.25, 1]);
    expect(record({ frames: 1 }).times).toEqual([1]);
  });
});
