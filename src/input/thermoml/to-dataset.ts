import { molarities } from '../../chemistry/composition.js';
import type { Dataset, Point } from '../../chemistry/dataset.js';
import type { Substance } from '../../chemistry/substance.js';
import { tabulatedTension } from '../../chemistry/tension.js';
import { mean, most } from '../../support/statistics.js';
import { compareText } from '../../support/text.js';
import { isothermTemperature } from '../isotherms.js';
import { LIMITS } from '../limits.js';
import type { PureMeasurement } from '../reading.js';
import { Refusal } from '../refusal.js';
import type { BlockPoint, DataBlock } from './block.js';

/** A pure value from this near is good enough to rank liquids. */
const NEAR_K = 1;

interface Isotherm {
  components: readonly Substance[];
  measurements: readonly BlockPoint[];
  temperatureK: number;
}

/** σ of a component as a liquid, as well as the paper and the table tell. −∞ for one that is only ever a solute. */
function tensionOf(
  i: number,
  { components, measurements, temperatureK }: Isotherm,
  pure: readonly PureMeasurement[],
): number {
  const substance = components[i];
  const richest = most(measurements.map(({ x }) => x[i]));
  const atRichest = mean(measurements.filter(({ x }) => x[i] === richest).map(({ sigma }) => sigma));
  if (richest === 1) return atRichest;
  const inPaper = pure.filter(
    (p) => p.substance === substance && Math.abs(p.temperatureK - temperatureK) <= NEAR_K,
  );
  if (inPaper.length > 0) return mean(inPaper.map(({ sigma }) => sigma));
  const isLiquid = substance.tension?.equation !== 'melt' && temperatureK >= (substance.meltingPointK ?? 0);
  const tabulated = isLiquid ? tabulatedTension(substance, temperatureK)?.value : undefined;
  return tabulated ?? (richest >= 1 / components.length ? atRichest : -Infinity);
}

/** The indices of the components: first water, or else the liquid of highest σ; then the solutes by name. */
function componentOrder(isotherm: Isotherm, pure: readonly PureMeasurement[]): number[] {
  const { components } = isotherm;
  const byName = components
    .map((_, i) => i)
    .sort((a, b) => compareText(components[a].name, components[b].name));
  let solvent = components.findIndex((substance) => substance.class === 'water');
  if (solvent < 0) {
    const tensions = byName.map((i) => tensionOf(i, isotherm, pure));
    solvent = byName[tensions.indexOf(most(tensions))];
  }
  return [solvent, ...byName.filter((i) => i !== solvent)];
}

function toPoint(measurement: BlockPoint, order: readonly number[], components: readonly Substance[]): Point {
  const { sigma, uncertainty, isByVolume, density } = measurement;
  const solutes = order.slice(1);
  const x = solutes.map((i) => measurement.x[i]);
  const computed = isByVolume ? molarities(components, x, density) : undefined;
  const molarity = computed?.map((value, k) => measurement.molarity.get(solutes[k]) ?? value);
  return { x, sigma, ...(uncertainty && { uncertainty }), ...(molarity && { molarity }) };
}

/** One isotherm of a block. `name` is the id without its temperature. */
export function toDataset(
  name: string,
  block: DataBlock,
  measurements: readonly BlockPoint[],
  pure: readonly PureMeasurement[],
): Dataset {
  if (measurements.length > LIMITS.pointsPerDataset) {
    throw new Refusal(
      `An isotherm has ${measurements.length} points; the limit is ${LIMITS.pointsPerDataset}.`,
    );
  }
  const { temperatureK: average, warnings } = isothermTemperature(
    measurements.map((measurement) => measurement.temperatureK),
  );
  const isSteady = measurements.every((measurement) => measurement.temperatureK === average);
  const temperatureK = isSteady ? average : Number(average.toFixed(2));
  const order = componentOrder({ components: block.components, measurements, temperatureK }, pure);
  const components = order.map((i) => block.components[i]);
  return {
    id: `${name}@${temperatureK}`,
    ...(block.method && { method: block.method }),
    components,
    temperatureK,
    points: measurements.map((measurement) => toPoint(measurement, order, components)),
    warnings: [
      ...new Set([
        ...warnings,
        ...block.warnings,
        ...measurements.flatMap((measurement) => measurement.warnings),
      ]),
    ],
  };
}
