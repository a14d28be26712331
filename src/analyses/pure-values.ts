import type { Dataset, Point } from '../chemistry/dataset.js';
import { tabulatedTension } from '../chemistry/tension.js';
import type { Origin } from '../fitting/records.js';
import type { FitSettings } from '../fitting/settings.js';
import { pureName } from '../models/layout.js';
import { printedName, type ParameterName } from '../models/parameter.js';
import { sum } from '../support/statistics.js';

export interface PureValue {
  value: number;
  origin: Exclude<Origin, 'fitted'>;
  /** One point of the dataset supplied it, and so no longer counts as a degree of freedom. */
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

/** In the binary rows of a mixture, what belongs to one component goes by its number there: `sigma2` may be the user's `sigma3`. */
export function nameInSettings({ numbersInMixture }: Dataset, parameter: ParameterName): string {
  const { symbol, components } = parameter;
  return printedName(
    numbersInMixture && components?.length === 1
      ? { symbol, components: [numbersInMixture[components[0]] - 1] }
      : parameter,
  );
}

/** The value that the user holds a parameter at. */
export function fixedValue(
  dataset: Dataset,
  fix: FitSettings['fix'],
  parameter: ParameterName,
): number | undefined {
  const name = nameInSettings(dataset, parameter);
  return Object.hasOwn(fix, name) ? fix[name] : undefined;
}

/** σ of each pure component from the first source that has it; null where it must be fitted. */
export function pureValuesOf(
  dataset: Dataset,
  { fix, pure }: Pick<FitSettings, 'fix' | 'pure'>,
): (PureValue | null)[] {
  return dataset.components.map((_, component) => {
    const given = fixedValue(dataset, fix, pureName(component));
    if (given !== undefined) return { value: given, origin: 'given' };
    if (component > 0 && pure === 'lowest' && dataset.points.length > 0) return lowest(dataset);
    const mayUseTable = component === 0 || pure !== 'fit';
    return measured(dataset, component) ?? (mayUseTable ? tabulated(dataset, component) : undefined) ?? null;
  });
}
