import { z } from 'zod';
import { ACTIVITY_CHOICES, LOSSES, PURE_RULES, SOLVERS, WEIGHTINGS } from '../../fitting/settings.js';
import { inputOptionsSchema } from '../../input/options-schema.js';
import { STEP_NAMES } from '../steps/step.js';
import { type CampaignOptions, LOG_LEVELS } from './campaign.js';

const text = z.string().min(1);
const inputEntry = z.union([text, z.strictObject({ path: text, ...inputOptionsSchema.shape })]);

/** `config/campaign.schema.json` is made from this; a test keeps the two alike. */
export const campaignSchema = z
  .strictObject({
    name: z
      .string()
      .regex(/^[\w.-]+$/, 'Use only letters, digits, "_", "." and "-"')
      .describe('Names the campaign in status and schedules. Default: the name of this file.'),
    inputs: z.array(inputEntry).describe('Files and folders, each with any options that hold for it alone.'),
    out: text.describe('The output folder.'),
    store: text.describe('The store. Default: store.db in the output folder.'),
    models: z.array(text).min(1).describe('Model ids. Default: every default model.'),
    modelModules: z.array(text).describe('JavaScript modules with models of your own.'),
    steps: z.array(z.enum(STEP_NAMES)).min(1).describe('Default: all.'),
    solver: z.enum(SOLVERS).describe('ml is ml-levenberg-marquardt.'),
    pure: z.enum(PURE_RULES).describe("Where a solute's tension comes from when it is not measured."),
    fix: z.record(text, z.number()).describe('Parameters held at a value, in every model that has them.'),
    weights: z.enum(WEIGHTINGS).describe('Whether stated uncertainties weight the points.'),
    loss: z.enum(LOSSES).describe('huber lessens the pull of outliers.'),
    profile: z.array(text).describe('Parameters that get a profile-likelihood interval, or [all].'),
    activity: z.enum(ACTIVITY_CHOICES).describe('The activity model of the non-ideal forms.'),
    ...inputOptionsSchema.shape,
    workers: z.int().min(0).describe('Compute threads. Default: one for each core, and none with Redis.'),
    redis: text.describe('The URL of Redis. Keep one with a password in MENISCA_REDIS_URL instead.'),
    jobTimeout: z.number().positive().describe('Seconds that one fit may take.'),
    redisWait: z.number().positive().describe('Seconds for which a Redis that went away is waited for.'),
    logLevel: z.enum(LOG_LEVELS).describe('Of diagnostics.jsonl. debug adds every iteration.'),
    schedule: z
      .strictObject({ cron: text, timezone: text.optional() })
      .describe('What menisca schedule add uses unless it is told otherwise.'),
  })
  .partial()
  .meta({ title: 'Menisca campaign' }) satisfies z.ZodType<CampaignOptions>;
