import { z } from 'zod';
import { STEP_NAMES } from '../../../jobs/registry.js';
import { oneOf, settingsSchema } from '../../fitting/parse-settings.js';
import { inputOptionsSchema } from '../../input/options-schema.js';
import { LOG_LEVELS, type CampaignOptions } from './campaign.js';

const text = z.string().min(1);
const inputEntry = z.union([text, z.strictObject({ path: text, ...inputOptionsSchema.shape })]);

export const optionsSchema = z
  .object({
    name: z.string(),
    inputs: z.array(inputEntry).describe('Files and folders, each with any options that hold for it alone.'),
    out: text.describe('The output folder.'),
    store: text.describe('The store. Default: store.db in the output folder.'),
    models: z.array(text),
    modelModules: z.array(text).describe('JavaScript modules with models of your own.'),
    steps: z.array(oneOf('step', STEP_NAMES)),
    ...settingsSchema.shape,
    ...inputOptionsSchema.shape,
    workers: z.int().min(0).describe('Compute threads. Default: one for each core, and none with Redis.'),
    // An empty one overrides a file's.
    redis: z.string(),
    jobTimeout: z.number().positive().describe('Seconds that one fit may take.'),
    redisWait: z.number().positive().describe('Seconds for which a Redis that went away is waited for.'),
    logLevel: oneOf('log level', LOG_LEVELS).describe('Of diagnostics.jsonl. debug adds every iteration.'),
    schedule: z
      .strictObject({ cron: text, timezone: text.optional() })
      .describe('What menisca schedule add uses unless it is told otherwise.'),
  })
  .partial() satisfies z.ZodType<CampaignOptions>;

/** A file is held to more than a program is. `config/campaign.schema.json` is made from this; a test keeps the two alike. */
export const campaignSchema = z
  .strictObject({
    ...optionsSchema.shape,
    name: z
      .string()
      .regex(/^[\w.-]+$/, 'Use only letters, digits, "_", "." and "-"')
      .describe('Names the campaign in status and schedules. Default: the name of this file.'),
    redis: optionsSchema.shape.redis
      .unwrap()
      .min(1)
      .describe('The URL of Redis. Keep one with a password in MENISCA_REDIS_URL instead.'),
    models: z.array(text).min(1).describe('Model ids. Default: every default model.'),
    steps: optionsSchema.shape.steps.unwrap().min(1).describe('Default: all.'),
  })
  .partial()
  .meta({ title: 'Menisca campaign' });
