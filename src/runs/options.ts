import * as z from 'zod';

const untilSchema = z.union([
  z.enum(['near-wall', 'rebound', 'rest']),
  z.number().positive().max(1e6).meta({ unit: 's' }),
]);

const choicesSchema = z.strictObject({
  method: z.string().meta({ expected: 'the name of a method' }).optional(),
  resolution: z.enum(['draft', 'standard', 'fine', 'paper-1', 'paper-2', 'paper-3']).optional(),
  settings: z.record(z.string(), z.any()).meta({ expected: 'an object of names and values' }).optional(),
  until: untilSchema.optional(),
  frames: z.int().min(0).max(1000).optional(),
  tolerance: z.undefined().meta({ expected: 'left out here, since only solve estimates errors' }).optional(),
  fieldsAt: z.array(z.number().min(0)).max(100).meta({ unit: 's' }).optional(),
});

const controlsSchema = z.strictObject({
  cache: z.boolean().optional(),
  signal: z.instanceof(AbortSignal).meta({ expected: 'an AbortSignal' }).optional(),
  onProgress: z.function().meta({ expected: 'a function' }).optional(),
});

/** Checks `SolveOptions`. Apart from plan.ts, so that the package's public types do not load zod's. */
export const optionsSchema = choicesSchema.extend(controlsSchema.shape);
