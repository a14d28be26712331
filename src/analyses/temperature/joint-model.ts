import { isMixed } from '../../chemistry/dataset.js';
import {
  FIRST_PARAMETER,
  PURE_NAMES,
  SIGMA1,
  SIGMA2,
  type Equation,
  type Model,
} from '../../models/model.js';
import { linearParameter, type Parameter, type PureState } from '../../models/parameter.js';
import type { BoundModel } from '../binary-fitter.js';
import type { Isotherm } from '../isotherm.js';
import type { Series } from './series.js';
import type { Trend } from './trends.js';

const STEP = 1e-5;

/** One isotherm of a series, with a model bound to it. */
export interface BoundIsotherm extends BoundModel {
  isotherm: Isotherm;
}

/** The mixed points of a series as one isotherm, with the reference's temperature and pure values. */
export function pooledIsotherm({ isotherms, reference }: Series): Isotherm {
  const { temperatureK, sigma1, sigma2, solver, loss } = isotherms[reference];
  const gather = (column: (isotherm: Isotherm) => number[] | undefined): number[] =>
    isotherms.flatMap((isotherm) => column(isotherm)?.filter((_, i) => isMixed(isotherm.x[i])) ?? []);
  const x = gather((isotherm) => isotherm.x);
  const uncertainty = gather((isotherm) => isotherm.uncertainty);
  const isWeighted = uncertainty.length === x.length;
  const [first, second] = [sigma1, sigma2].map((pure) => pure && { value: pure.value, origin: pure.origin });
  return {
    temperatureK,
    x,
    sigma: gather((isotherm) => isotherm.sigma),
    uncertainty: isWeighted ? uncertainty : undefined,
    sigma1: first,
    sigma2: second,
    solver,
    loss,
    warnings: isWeighted ? [] : isotherms.flatMap(({ warnings = [] }) => warnings),
  };
}

/** Writes one isotherm's coordinates for those of the series. */
type Placement = (u: Float64Array, local: Float64Array) => void;

/** The printed values carry over, not the coordinates: NRTL's is U/T, and that of Connors–Wright's b is bΔ. */
function placement(
  model: Model,
  trends: readonly Trend[],
  isotherm: Isotherm,
  reference: Isotherm,
): Placement {
  const size = FIRST_PARAMETER + model.parameters.length;
  const bases = trends.map((trend) => trend.basis(isotherm.temperatureK, reference.temperatureK));
  const known = PURE_NAMES.map((name) => (isotherm === reference ? undefined : isotherm[name]?.value));
  const stateOf = (u: Float64Array, { temperatureK }: Isotherm): PureState => ({
    sigma1: u[SIGMA1],
    sigma2: u[SIGMA2],
    temperatureK,
  });
  const factors = new Float64Array(size).fill(NaN);
  return (u, local) => {
    for (let slot = 0; slot < size; slot++) {
      const scale = slot < FIRST_PARAMETER ? undefined : model.parameters[slot - FIRST_PARAMETER].scale;
      if (Number.isNaN(factors[slot]) || scale?.usesPureValues) {
        factors[slot] = scale
          ? scale.slope(0, stateOf(u, reference)) / scale.slope(0, stateOf(local, isotherm))
          : 1;
      }
      let change = 0;
      let isRelative = false;
      for (let t = 0; t < trends.length; t++) {
        if (trends[t].slot !== slot) continue;
        change += bases[t] * u[size + t];
        isRelative = trends[t].isRelative ?? false;
      }
      const carried = factors[slot] * u[slot] + (isRelative ? Math.log1p(change) : change);
      local[slot] = slot < FIRST_PARAMETER ? (known[slot] ?? carried) : carried;
    }
  };
}

interface Link {
  from: number;
  to: number;
  slope: number;
}

/** The non-zero derivatives of an isotherm's coordinates by those of the series. `above` and `below` are scratch space. */
function links(place: Placement, u: Float64Array, above: Float64Array, below: Float64Array): Link[] {
  const found: Link[] = [];
  for (let from = 0; from < u.length; from++) {
    const value = u[from];
    u[from] = value + STEP;
    place(u, above);
    u[from] = value - STEP;
    place(u, below);
    u[from] = value;
    for (let to = 0; to < above.length; to++) {
      if (above[to] !== below[to]) found.push({ from, to, slope: (above[to] - below[to]) / (2 * STEP) });
    }
  }
  return found;
}

function jointEquation(
  model: Model,
  { isotherms: parts, reference }: Series<BoundIsotherm>,
  trends: readonly Trend[],
): Equation {
  const size = FIRST_PARAMETER + model.parameters.length;
  const total = parts.reduce((sum, { system }) => sum + system.x.length, 0);
  const fitsPureValues = parts.some(({ isotherm }) => !isotherm.sigma1 || !isotherm.sigma2);
  const isCurved =
    trends.some(({ isRelative }) => isRelative) ||
    (fitsPureValues && model.parameters.some(({ scale }) => scale.usesPureValues));
  const [local, above, below] = [0, 1, 2].map(() => new Float64Array(size));
  let rows = 0;
  const blocks = parts.map(({ isotherm, system: { x }, equation }) => {
    const [n, first] = [x.length, rows];
    rows += n;
    const place = placement(model, trends, isotherm, parts[reference].isotherm);
    const [values, columns] = [new Float64Array(n), new Float64Array(size * n)];
    let chain: Link[] | undefined;
    return (u: Float64Array, sigma: Float64Array, jacobian: Float64Array | null): void => {
      place(u, local);
      equation.evaluate(local, values, jacobian && columns);
      for (let i = 0; i < n; i++) sigma[first + i] = values[i];
      if (!jacobian) return;
      if (!chain || isCurved) chain = links(place, u, above, below);
      for (const { from, to, slope } of chain) {
        for (let i = 0; i < n; i++) jacobian[from * total + first + i] += slope * columns[to * n + i];
      }
    };
  });
  return {
    evaluate(u, sigma, jacobian) {
      jacobian?.fill(0);
      for (const block of blocks) block(u, sigma, jacobian);
    },
  };
}

const trendParameter = ({ name, isRelative }: Trend): Parameter => ({
  ...linearParameter(name, undefined),
  isLinear: !isRelative,
});

/** A model of the pooled series, which is fitted like any other. Its coordinates are the reference's, then the trends. */
export function jointModel(
  model: Model,
  parts: Series<BoundIsotherm>,
  trends: readonly Trend[],
  simpler: Model['specialCases'],
): Model {
  const { id, title, reference, byDefault, lacksSigma2 } = model;
  const { system } = parts.isotherms[parts.reference];
  const own = model.parameters.map((parameter) => ({
    ...parameter,
    domain: () => parameter.domain(system),
    grid: () => parameter.grid(system),
  }));
  return {
    id,
    title,
    reference,
    byDefault,
    lacksSigma2,
    parameters: [...own, ...trends.map(trendParameter)],
    specialCases: simpler,
    binary: () => jointEquation(model, parts, trends),
  };
}
