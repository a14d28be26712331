import type { Dataset, Point } from '../chemistry/dataset.js';
import { tabulatedTension } from '../chemistry/tension.js';
import { sum } from '../support/statistics.js';
import type { Origin } from '../fitting/records.js';
import type { FitSettings } from '../fitting/settings.js';

export interface PureValue {
  value: number;
  origin: Exclude<Origin, 'fitted'>;
  /** One point of the dataset supplied it, and so no longer counts as evidence. */
  isFromLonePoint?: true;
  warning?: string;
}

function isPure({ x }: Point, component: number): boolean {
  return component === 0 ? x.every((fraction) => fraction === 0) : x[component - 1] === 1;
}

function measured(dataset: Dataset, component: number): PureValue | undefined {
  // Sorted, since the last digit of a sum depends on the order of its terms.
  const own = dataset.points
    .filter((point) => isPure(point, component))
    .map(({ sigma }) => sigma)
    .sort((a, b) => a - b);
  if (own.length === 1) return { value: own[0], origin: 'measured', isFromLonePoint: true };
  const value = own.length > 0 ? sum(own) / own.length : dataset.pureInSource?.[component];
  return typeof value === 'number' ? { value, origin: 'measured' } : undefined;
}

function lowest({ points }: Dataset): PureValue {
  const point = points.reduce((a, b) => (b.sigma < a.sigma ? b : a));
  const isSolvents = points.some((other) => other.sigma === point.sigma && isPure(other, 0));
  return isSolvents
    ? {
        value: point.sigma,
        origin: 'lowest',
        warning: 'The lowest σ is the pure solvent’s, so it says nothing of the solute.',
      }
    : { value: point.sigma, origin: 'lowest', isFromLonePoint: true };
}

function tabulated({ components, temperatureK }: Dataset, component: number): PureValue | undefined {
  const found = tabulatedTension(components[component], temperatureK);
  return found && { value: found.value, origin: 'table', ...(found.warning && { warning: found.warning }) };
}

/** The value that the user holds a parameter at. In the binary rows of a mixture, `sigma2` of component 3 is the user's `sigma3`. */
export function fixedValue(
  { numbersInMixture }: Dataset,
  fix: FitSettings['fix'],
  name: string,
): number | undefined {
  const key = numbersInMixture
    ? name.replace(/(?<=^(?:sigma|A|V))[12]$/, (own) => String(numbersInMixture[Number(own) - 1]))
    : name;
  return Object.hasOwn(fix, key) ? fix[key] : undefined;
}

/** σ of each pure component from the first source that has it; null where it must be fitted. */
export function pureValuesOf(
  dataset: Dataset,
  { fix, pure }: Pick<FitSettings, 'fix' | 'pure'>,
): (PureValue | null)[] {
  return dataset.components.map((_, component) => {
    const given = fixedValue(dataset, fix, `sigma${component + 1}`);
    if (given !== undefined) return { value: given, origin: 'given' };
    if (component > 0 && pure === 'lowest' && dataset.points.length > 0) return lowest(dataset);
    const mayUseTable = component === 0 || pure !== 'fit';
    return measured(dataset, component) ?? (mayUseTable ? tabulated(dataset, component) : undefined) ?? null;
  });
}
