import * as z from 'zod';

/** Declares a method's setting with its limits, unit and meaning. Its type, its check and its help follow from that. */
export const setting = {
  number: (min: number, max: number, description: string, unit?: string): z.ZodNumber =>
    (max < Infinity ? z.number().min(min).max(max) : z.number().min(min)).meta({ description, unit }),
  whole: (min: number, max: number, description: string): z.ZodNumber =>
    z.number().int().min(min).max(max).meta({ description }),
  positive: (unit: string, description: string): z.ZodNumber => z.number().positive().meta({ description, unit }),
  choice: <const Choice extends string>(choices: Choice[], description: string): z.ZodType<Choice> =>
    z.enum(choices).meta({ description }),
  flag: (description: string): z.ZodBoolean => z.boolean().meta({ description }),
};
