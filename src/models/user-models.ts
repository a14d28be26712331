import { withFiniteDifferences } from '../numerics/finite-differences.js';
import { FIRST_PARAMETER, SIGMA1, SIGMA2, type Equation, type Model, type System } from './model.js';
import { evenGrid, LOGARITHMIC, PLAIN, type Parameter } from './parameter.js';
import { isBuiltIn } from './registry.js';

const SCANNED_NODES = 600;
const NODES_PER_PARAMETER = 40;

export interface UserParameter {
  unit?: string;
  min: number;
  max: number;
  /** Search the logarithm, for a positive parameter that spans decades. */
  log?: boolean;
}

/** A binary model of your own. A module exports one, or a list of them, as its default. */
export interface UserModel<Name extends string = string> {
  id: string;
  title?: string;
  reference?: string;
  parameters: Record<Name, UserParameter>;
  /** σ in mN/m at a solute mole fraction strictly between 0 and 1. It must depend on its arguments alone. */
  sigma(x: number, parameters: Record<Name | 'sigma1' | 'sigma2', number>, temperatureK: number): number;
}

export function whyInvalid(model: Partial<UserModel> | undefined): string | undefined {
  if (typeof model?.id !== 'string' || !/^[a-z][a-z0-9-]*$/.test(model.id)) {
    return 'its default export needs an "id" of lower-case letters, digits and hyphens';
  }
  if (isBuiltIn(model.id)) return `the id "${model.id}" belongs to a built-in model`;
  if (typeof model.sigma !== 'function') return `"${model.id}" needs a function "sigma"`;
  if (typeof model.parameters !== 'object' || model.parameters === null)
    return `"${model.id}" needs an object "parameters"`;
  for (const [name, parameter] of Object.entries<Partial<UserParameter> | undefined>(model.parameters)) {
    const { min = NaN, max = NaN, log } = parameter ?? {};
    if (!/^[A-Za-z]\w*$/.test(name) || /^sigma\d$/.test(name))
      return `"${name}" cannot be the name of a parameter`;
    if (!(Number.isFinite(min) && Number.isFinite(max) && min < max))
      return `"${name}" needs finite numbers "min" < "max"`;
    if (log && min <= 0) return `"${name}" is logarithmic, so its "min" must be positive`;
  }
  return undefined;
}

function toParameter(name: string, { unit, min, max, log }: UserParameter, count: number): Parameter {
  const domain: [number, number] = log ? [Math.log(min), Math.log(max)] : [min, max];
  const nodes = Math.min(NODES_PER_PARAMETER, Math.max(2, Math.floor(SCANNED_NODES ** (1 / count))));
  const halfCell = (domain[1] - domain[0]) / nodes / 2;
  const grid = evenGrid(domain[0] + halfCell, domain[1] - halfCell, 2.001 * halfCell);
  return { symbol: name, unit, scale: log ? LOGARITHMIC : PLAIN, domain: () => domain, grid: () => grid };
}

export function toModel(user: UserModel, codeHash: string): Model {
  const entries = Object.entries(user.parameters);
  const parameters = entries.map(([name, parameter]) => toParameter(name, parameter, entries.length));
  // A step of the usual size would be far too long for a parameter whose whole range is small.
  const typicalSize = Math.min(1, ...entries.map(([, { min, max, log }]) => (log ? 1 : max - min)));
  const binary = ({ x, temperatureK }: System): Equation => ({
    evaluate: withFiniteDifferences(
      (u, sigma) => {
        const state = { sigma1: u[SIGMA1], sigma2: u[SIGMA2], temperatureK };
        const values: Record<string, number> = { sigma1: state.sigma1, sigma2: state.sigma2 };
        parameters.forEach(
          ({ symbol, scale }, j) => (values[symbol] = scale.toValue(u[FIRST_PARAMETER + j], state)),
        );
        for (let i = 0; i < x.length; i++) sigma[i] = user.sigma(x[i], values, temperatureK);
      },
      x.length,
      typicalSize,
    ),
  });
  const { id, title = id, reference = 'a module of the user' } = user;
  return { id, title, reference, byDefault: true, parameters, cost: 2, codeHash, binary };
}
