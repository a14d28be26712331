import { checkParameterNames } from '../models/registry.js';
import { UsageError } from '../support/errors.js';
import type { FitSettings } from '../fitting/settings.js';

// Pure tensions, areas and volumes.
const POSITIVE = /^(sigma|A|V)\d+$/;

/** Refuses an unknown model or parameter, and a held value that no liquid can have. */
export function checkSettings({ fix, profile }: FitSettings, modelIds: readonly string[] | undefined): void {
  checkParameterNames([...Object.keys(fix), ...profile.filter((name) => name !== 'all')], modelIds);
  for (const [name, value] of Object.entries(fix)) {
    if (POSITIVE.test(name) && !(value > 0))
      throw new UsageError(`${name} is held at ${value}, but must be positive.`);
  }
}
