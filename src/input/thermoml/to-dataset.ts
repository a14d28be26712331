import { molarities } from '../../chemistry/composition.js';
import type { Dataset, Point } from '../../chemistry/dataset.js';
import type { Substance } from '../../chemistry/substance.js';
import { isothermTemperature } from '../isotherms.js';
import { LIMITS } from '../limits.js';
import type { PureMeasurement } from '../reading.js';
import { Refusal } from '../refusal.js';
import type { Block, Measurement } from './block.js';
import { componentOrder } from './component-order.js';

function toPoint(
  measurement: Measurement,
  order: readonly number[],
  components: readonly Substance[],
): Point {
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
  block: Block,
  measurements: readonly Measurement[],
  pure: readonly PureMeasurement[],
): Dataset {
  if (measurements.length > LIMITS.pointsPerDataset) {
    throw new Refusal(
      `An isotherm has ${measurements.length} points; the limit is ${LIMITS.pointsPerDataset}.`,
    );
  }
  const { temperatureK, warnings } = isothermTemperature(
    measurements.map((measurement) => measurement.temperatureK),
  );
  const isSteady = measurements.every((measurement) => measurement.temperatureK === temperatureK);
  const order = componentOrder({ components: block.components, measurements, temperatureK }, pure);
  const components = order.map((i) => block.components[i]);
  return {
    id: `${name}@${isSteady ? temperatureK : Number(temperatureK.toFixed(2))}`,
    ...(block.method && { method: block.method }),
    components,
    temperatureK,
    points: measurements.map((measurement) => toPoint(measurement, order, components)),
    warnings: [...new Set([...warnings, ...measurements.flatMap((measurement) => measurement.warnings)])],
  };
}
