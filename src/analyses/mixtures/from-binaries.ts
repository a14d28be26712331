// Takes the parameters of binary fits into a mixture, whose solvent and pure values may be others.

import { evaluate, placeValues, valuesOf } from '../../fitting/evaluate.js';
import { printedEstimate, transformed } from '../../fitting/uncertainty.js';
import {
  isUsed,
  layoutOf,
  slotsOf,
  stateOf,
  withNamedInteractions,
  type Layout,
} from '../../models/layout.js';
import type { Pair } from '../../models/mixture-form.js';
import { FIRST_PARAMETER, PURE_NAMES } from '../../models/model.js';
import { evenGrid, printedName } from '../../models/parameter.js';
import type { Form } from '../../models/registry.js';
import { BinaryFitter } from '../binary-fitter.js';
import type { MixtureEstimate, SlotOrigin } from './estimate.js';
import type { Mixture, MixtureRequest, PairFit } from './input.js';

/** mN/m. A binary's parameters do not hold with a pure value further than this from its own. */
const SAME_TENSION = 0.5;
const CURVE_POINTS = 12;

/** σ of the binary's solvent or solute at the mixture's temperature, if its fit has one. */
function pureIn({ parameters, shift }: PairFit, side: number): number | undefined {
  const name = PURE_NAMES[side];
  return name in parameters ? parameters[name].value + shift[side] : undefined;
}

/**
 * The parameters say how the curve runs between its pure values. If one of those was measured, another measurement of
 * it only moves the curve. If it was fitted or assumed, the data fix the curve and not the parameters.
 */
function restsOnOtherSolute(fit: PairFit, u: readonly number[]): boolean {
  const own = pureIn(fit, 1);
  return (
    own !== undefined &&
    fit.parameters.sigma2.origin !== 'measured' &&
    Math.abs(own - u[fit.second]) > SAME_TENSION
  );
}

/** Whether the pair must be fitted again to its binary's curve. */
function needsRefit({ form }: Layout, pair: Pair, fit: PairFit, u: readonly number[]): boolean {
  const isLost = fit.first !== pair.first && !form.mixture?.reversed;
  return pair.binary.parameters.length > 0 && (isLost || restsOnOtherSolute(fit, u));
}

/** The binary's own coordinates, turned the pair's way. */
function carriedCoordinates(layout: Layout, pair: Pair, fit: PairFit, u: readonly number[]): number[] {
  const mixture = stateOf(layout, fit, u);
  const state = {
    ...mixture,
    sigma1: pureIn(fit, 0) ?? mixture.sigma1,
    sigma2: pureIn(fit, 1) ?? mixture.sigma2,
  };
  const own = pair.binary.parameters.map((parameter) =>
    parameter.scale.fromValue(fit.parameters[printedName(parameter)].value, state),
  );
  return fit.first === pair.first ? own : (layout.form.mixture?.reversed?.(own) ?? own);
}

/** The curve over the binary's range, with the pure values that are measured moved to the mixture's. */
function curveOf(
  layout: Layout,
  pair: Pair,
  fit: PairFit,
  u: readonly number[],
): { x: number[]; sigma: number[] } {
  const { temperatureK, components, activity } = layout;
  const [low, high] = fit.range ?? [0, 1];
  // Evenly spaced, and again crowded towards the solvent, where a surface-active solute does most.
  const steps = evenGrid(0, 1, 1 / CURVE_POINTS).slice(1, -1);
  const x = [...steps, ...steps.map((step) => step ** 4 / 2)].map((step) => low + (high - low) * step);
  const two = components && [components[fit.first], components[fit.second]];
  const values = valuesOf(fit.parameters);
  const { sigma } = evaluate(pair.binary.id, values, { temperatureK, components: two, activity, x });
  const solventMove = u[fit.first] - values.sigma1;
  const soluteMove = restsOnOtherSolute(fit, u) ? fit.shift[1] : u[fit.second] - values.sigma2 || 0;
  return { x, sigma: sigma.map((value, k) => value + (1 - x[k]) * solventMove + x[k] * soluteMove) };
}

/** The coordinates that best give the binary's curve with the mixture's pure values, and the RMSE that is left. */
function refit(
  layout: Layout,
  { pair, fit }: { pair: Pair; fit: PairFit },
  u: readonly number[],
  near?: readonly number[],
): { own: number[]; rmse: number } {
  const curve = curveOf(layout, pair, fit, u);
  const points = curve.x
    .map((x2, k) => [fit.first === pair.first ? x2 : 1 - x2, curve.sigma[k]])
    .sort(([a], [b]) => a - b);
  const fitter = new BinaryFitter({
    temperatureK: layout.temperatureK,
    x: points.map(([x2]) => x2),
    sigma: points.map(([, sigma]) => sigma),
    sigma1: { value: u[pair.first], origin: 'given' },
    sigma2: { value: u[pair.second], origin: 'given' },
    solver: 'default',
    loss: 'squared',
  });
  const constants = Object.entries(pair.constants).map(
    ([name, value]) => [name, { value, origin: 'given' }] as const,
  );
  const request = { model: pair.binary.id, context: pair.context, constants: Object.fromEntries(constants) };
  const start = near && [u[pair.first], u[pair.second], ...slotsOf(pair).map((slot) => near[slot])];
  const optimum = fitter.optimum(pair.binary, request, start);
  return { own: optimum.u.slice(FIRST_PARAMETER), rmse: Math.sqrt(optimum.cost / points.length) };
}

/** mN/m: stands for a pure value that nothing has given yet. */
const FIRST_GUESS = 40;

type Assembly = Pick<MixtureEstimate, 'u' | 'origins' | 'warnings'>;

function originIn(fit: PairFit, name: string): SlotOrigin {
  const { origin, value } = fit.parameters[name];
  const isOwn = fit.isPublished ? 'published' : origin === 'fitted' ? 'binary' : origin;
  return { origin: isOwn, dataset: fit.dataset, printed: value };
}

/**
 * A component's σ: given, measured by the mixture's source, measured for a binary, as its binary with the solvent
 * has it (since that binary's parameters hold only with it), as another binary has it, or from the table.
 */
function addPureValue(assembly: Assembly, { pure }: Mixture, binaries: readonly PairFit[], i: number): void {
  const own = pure[i];
  const offers = binaries.flatMap((fit) => {
    const side = [fit.first, fit.second].indexOf(i);
    const value = side < 0 ? undefined : pureIn(fit, side);
    return value === undefined ? [] : [{ value, source: originIn(fit, PURE_NAMES[side]) }];
  });
  const offer = offers.find(({ source }) => source.origin === 'measured') ?? offers.at(0);
  if (offer && (!own || own.origin === 'table')) {
    [assembly.u[i], assembly.origins[i]] = [offer.value, offer.source];
  } else if (own) {
    [assembly.u[i], assembly.origins[i]] = [own.value, { origin: own.origin }];
    if (own.warning) assembly.warnings.push(own.warning);
  }
}

function mismatches({ names }: Mixture, fit: PairFit, u: readonly number[]): string[] {
  return [fit.first, fit.second].flatMap((i, side) => {
    const own = pureIn(fit, side) ?? u[i];
    return Math.abs(own - u[i]) > SAME_TENSION
      ? [
          `"${fit.dataset}" has σ = ${own.toPrecision(4)} for ${names[i]}, and the mixture ${u[i].toPrecision(4)}.`,
        ]
      : [];
  });
}

/** Stage 1: the pairs of a mixture from their binary fits, in one set of coordinates. */
class Assembler {
  constructor(
    private readonly layout: Layout,
    private readonly mixture: Mixture,
    private readonly fixed: NonNullable<MixtureRequest['fixed']>,
  ) {}

  /** `near` is the result for nearly the same binaries, whose choices are then kept. */
  assemble(binaries: readonly PairFit[], near?: readonly number[]): Assembly {
    const { layout, mixture } = this;
    const assembly: Assembly = {
      u: layout.slots.map((_, k) => (k < layout.count ? FIRST_GUESS : 0)),
      origins: layout.slots.map(() => undefined),
      warnings: [],
    };
    for (let i = 0; i < layout.count; i++)
      if (isUsed(layout, i)) addPureValue(assembly, mixture, binaries, i);
    // The pairs' coordinates rest on the pure values, so what is held is placed both before and after them.
    this.addFixed(assembly);
    for (const pair of layout.pairs) {
      const fit = binaries.find(({ first, second }) =>
        [first, second].every((i) => i === pair.first || i === pair.second),
      );
      if (fit) this.addBinary(assembly, { pair, fit }, near);
      else this.addIdeal(assembly, pair);
    }
    for (const { at } of layout.interactions) assembly.origins.fill({ origin: 'ideal' }, at, at + 2);
    this.addFixed(assembly);
    return assembly;
  }

  private addBinary(
    { u, origins, warnings }: Assembly,
    source: { pair: Pair; fit: PairFit },
    near?: readonly number[],
  ): void {
    const { pair, fit } = source;
    const refitted = needsRefit(this.layout, pair, fit, u) ? refit(this.layout, source, u, near) : undefined;
    const own = refitted?.own ?? carriedCoordinates(this.layout, pair, fit, u);
    slotsOf(pair).forEach((slot, k) => {
      u[slot] = own[k];
      origins[slot] = originIn(fit, printedName(pair.binary.parameters[k]));
    });
    warnings.push(...mismatches(this.mixture, fit, u));
    if (!refitted) return;
    warnings.push(
      `The parameters of "${fit.dataset}" do not hold with the mixture's solvent and pure values, so they were fitted again to its curve (RMSE ${refitted.rmse.toPrecision(2)} mN/m).`,
    );
  }

  private addIdeal({ u, origins }: Assembly, pair: Pair): void {
    this.layout.form.mixture?.ideal?.(pair).forEach((coordinate, k) => {
      u[pair.at + k] = coordinate;
      origins[pair.at + k] = { origin: 'ideal' };
    });
  }

  private addFixed({ u, origins }: Assembly): void {
    for (const [k, name] of placeValues(this.layout, valuesOf(this.fixed), u)) {
      const { value, citation } = this.fixed[name];
      const printed = name === this.layout.slots[k].name ? value : undefined;
      origins[k] = { origin: citation ? 'published' : 'given', dataset: citation, printed };
    }
  }
}

function withValues(fit: PairFit, values: readonly number[]): PairFit {
  const entries = Object.entries(fit.parameters).map(
    ([name, one], k) => [name, { ...one, value: values[k] }] as const,
  );
  return { ...fit, parameters: Object.fromEntries(entries) };
}

/** What the binaries, the table and the user say of a mixture. It reads none of the mixture's points. May throw NotApplicable. */
export function estimateFromBinaries(form: Form, mixture: Mixture, request: MixtureRequest): MixtureEstimate {
  const { binaries, fixed = {}, components, activity } = request;
  const conditions = {
    temperatureK: mixture.temperatureK,
    count: mixture.names.length,
    components,
    activity,
  };
  const layout = withNamedInteractions(
    layoutOf(form, conditions, valuesOf(request.constants)),
    Object.keys(fixed),
  );
  const assembler = new Assembler(layout, mixture, fixed);
  const { u, origins, warnings } = assembler.assemble(binaries);
  return {
    layout,
    u,
    origins,
    covariance: binaries.flatMap((fit, b) =>
      transformed(
        printedEstimate(fit),
        (values) => assembler.assemble(binaries.with(b, withValues(fit, values)), u).u,
      ),
    ),
    statuses: binaries
      .filter(({ status }) => status !== 'converged')
      .map(({ status, reason, dataset }) => ({ status, reason: `in the binary "${dataset}", ${reason}` })),
    warnings: [
      ...(request.warnings ?? []),
      ...binaries.flatMap(({ dataset, warnings: own }) => own.map((text) => `Of "${dataset}": ${text}`)),
      ...warnings,
    ],
  };
}
