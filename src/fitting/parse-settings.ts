// The one validation of settings, whether they come from flags, a campaign file or the library.

import { z } from 'zod';
import { ACTIVITY_CHOICES } from '../activity/activity-model.js';
import { MOST_COMPONENTS, parameterIndex } from '../models/layout.js';
import { linear } from '../models/linear.js';
import type { ParameterName } from '../models/parameter.js';
import { binaryForm, mixtureForms, selectModels } from '../models/registry.js';
import { UsageError } from '../support/errors.js';
import { compareText, didYouMean } from '../support/text.js';
import { DEFAULT_SETTINGS, LOSSES, PURE_RULES, SOLVERS, WEIGHTINGS, type FitSettings } from './settings.js';

export function oneOf<const T extends readonly string[]>(
  what: string,
  known: T,
): z.ZodEnum<{ [Key in T[number]]: Key }> {
  const error = ({ input }: { input: unknown }): string =>
    `There is no ${what} "${String(input)}".${didYouMean(String(input), known) || ` Choose from ${known.join(', ')}.`}`;
  return z.enum(known, { error });
}

const name = z.string().min(1);

export const settingsSchema = z
  .object({
    solver: oneOf('solver', SOLVERS).describe('ml is ml-levenberg-marquardt.'),
    pure: oneOf('rule for pure values', PURE_RULES).describe(
      "Where a solute's tension comes from when it is not measured.",
    ),
    fix: z
      .record(name, z.number('It must be a finite number.'))
      .describe('Parameters held at a value, in every model that has them.'),
    weights: oneOf('weighting', WEIGHTINGS).describe('Whether stated uncertainties weight the points.'),
    loss: oneOf('loss', LOSSES).describe('huber lessens the pull of outliers.'),
    profile: z.array(name).describe('Parameters that get a profile-likelihood interval, or [all].'),
    activity: oneOf('activity model', ACTIVITY_CHOICES).describe(
      'The activity model of the non-ideal forms.',
    ),
  })
  .partial();

export const describeIssue = (path: readonly PropertyKey[], message: string): string =>
  `${path.join('.') || 'the settings'}: ${message.replace(/(?<![.?])$/, '.')}`;

/** Options that a program or the command passed. One that is null or undefined is absent. Throws a UsageError. */
export function parseOptions<T>(schema: z.ZodType<T>, options: unknown): T {
  const present = Object.entries(options ?? {}).filter(([, value]) => value !== undefined && value !== null);
  const result = schema.safeParse(Object.fromEntries(present));
  if (result.success) return result.data;
  throw new UsageError(
    result.error.issues.map(({ path, message }) => describeIssue(path, message)).join('\n'),
  );
}

/** With the defaults filled in, and in one spelling, because settings are hashed. Other keys are passed over. */
export function parseSettings(options: unknown): FitSettings {
  const { fix = {}, profile, ...choices } = parseOptions(settingsSchema, options);
  return {
    ...DEFAULT_SETTINGS,
    ...choices,
    fix: Object.fromEntries(Object.entries(fix).sort(([a], [b]) => compareText(a, b))),
    profile: [...new Set(profile)].sort(compareText),
  };
}

/**
 * Refuses an unknown model, a name that none of the models has, which would otherwise be ignored without a word, and a
 * held value that no liquid can have. Users' models must have been loaded.
 */
export function checkSettings({ fix, profile }: FitSettings, modelIds: readonly string[] | undefined): void {
  const models = selectModels(modelIds);
  const inBinaries = new Map(models.flatMap((model) => [...parameterIndex(binaryForm(model), 2)]));
  const inMixtures = (wanted: string): ParameterName | undefined => {
    for (const form of mixtureForms([...models, linear])) {
      const found = parameterIndex(form, 3).get(wanted) ?? parameterIndex(form, MOST_COMPONENTS).get(wanted);
      if (found) return found;
    }
    return undefined;
  };
  for (const wanted of [...Object.keys(fix), ...profile.filter((other) => other !== 'all')]) {
    const parameter = inBinaries.get(wanted) ?? inMixtures(wanted);
    if (!parameter)
      throw new UsageError(
        `None of the chosen models has a parameter "${wanted}".${didYouMean(wanted, inBinaries.keys())}`,
      );
    // A component's tension, area or volume.
    if (['sigma', 'A', 'V'].includes(parameter.symbol) && parameter.components && fix[wanted] <= 0)
      throw new UsageError(`${wanted} is held at ${fix[wanted]}, but must be positive.`);
  }
}
