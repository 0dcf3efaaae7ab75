// The toy method with both kinds of warning: one that its trajectory shows, and an event that it does not save.
import { methods as toys } from './toy-methods.js';

const wary = (toy) => ({
  ...toy,
  warnings: (_, samples) =>
    samples.some(({ velocity }) => velocity < -0.3) ? [{ code: 'fast', message: 'It is fast. Slow it down.' }] : [],
  create(problem, helpers) {
    const simulation = toy.create(problem, helpers);
    const events = [];
    return {
      ...simulation,
      advance() {
        const isFirst = simulation.sample().time === 0;
        if (isFirst && problem.case.gravity > 10) events.push({ code: 'repair', message: 'A step was mended.' });
        simulation.advance();
      },
      warnings: () => events,
    };
  },
});

export const methods = Object.fromEntries(Object.entries(toys).map(([name, toy]) => [name, wary(toy)]));
