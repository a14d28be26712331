import {
  layoutOf,
  slotsOf,
  stateOf,
  usesPureValue,
  withNamedInteractions,
  type Layout,
} from '../../models/mixtures/layout.js';
import type { MixtureModel, Pair } from '../../models/mixtures/mixture-model.js';
import { NotApplicable } from '../../models/model.js';
import { valuesOf } from '../curve.js';
import { carriedCoordinates, needsRefit, pureIn, refit, SAME_TENSION } from './carry-over.js';
import {
  DEVIATION_STEP,
  independentParts,
  type Deviation,
  type Estimate,
  type Provenance,
} from './estimate.js';
import type { BinaryFit, Mixture, MixtureRequest } from './mixture-input.js';

/** mN/m: stands for a pure value that nothing has given yet. */
const FIRST_GUESS = 40;

type Assembly = Pick<Estimate, 'u' | 'origins' | 'warnings'>;

function provenanceIn(fit: BinaryFit, name: string): Provenance {
  const { origin, value } = fit.parameters[name];
  const isOwn = fit.isPublished ? 'published' : origin === 'fitted' ? 'binary' : origin;
  return { origin: isOwn, dataset: fit.dataset, printed: value };
}

/**
 * A component's σ: given, measured by the mixture's source, measured for a binary, as its binary with the solvent
 * has it (since that binary's parameters hold only with it), as another binary has it, or from the table.
 */
function addPureValue(
  assembly: Assembly,
  { pure }: Mixture,
  binaries: readonly BinaryFit[],
  i: number,
): void {
  const own = pure[i];
  const offers = binaries.flatMap((fit) => {
    const side = [fit.first, fit.second].indexOf(i);
    const value = side < 0 ? undefined : pureIn(fit, side);
    return value === undefined ? [] : [{ value, provenance: provenanceIn(fit, `sigma${side + 1}`) }];
  });
  const offer = offers.find(({ provenance }) => provenance.origin === 'measured') ?? offers.at(0);
  if (offer && (!own || own.origin === 'table')) {
    [assembly.u[i], assembly.origins[i]] = [offer.value, offer.provenance];
  } else if (own) {
    [assembly.u[i], assembly.origins[i]] = [own.value, { origin: own.origin }];
    if (own.warning) assembly.warnings.push(own.warning);
  }
}

function mismatches({ names }: Mixture, fit: BinaryFit, u: readonly number[]): string[] {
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
  assemble(binaries: readonly BinaryFit[], near?: readonly number[]): Assembly {
    const { layout, mixture } = this;
    const assembly: Assembly = {
      u: layout.slots.map((_, k) => (k < layout.count ? FIRST_GUESS : 0)),
      origins: layout.slots.map(() => undefined),
      warnings: [],
    };
    for (let i = 0; i < layout.count; i++)
      if (usesPureValue(layout, i)) addPureValue(assembly, mixture, binaries, i);
    this.addFixed(assembly, 0, layout.count);
    for (const pair of layout.pairs) {
      const fit = binaries.find(({ first, second }) =>
        [first, second].every((i) => i === pair.first || i === pair.second),
      );
      if (fit) this.addBinary(assembly, { pair, fit }, near);
      else this.addIdeal(assembly, pair);
    }
    for (const { at } of layout.interactions) assembly.origins.fill({ origin: 'ideal' }, at, at + 2);
    this.addFixed(assembly, layout.count, layout.slots.length);
    return assembly;
  }

  private addBinary(
    { u, origins, warnings }: Assembly,
    source: { pair: Pair; fit: BinaryFit },
    near?: readonly number[],
  ): void {
    const { pair, fit } = source;
    const refitted = needsRefit(this.layout, pair, fit, u) ? refit(this.layout, source, u, near) : undefined;
    const own = refitted?.own ?? carriedCoordinates(this.layout, pair, fit, u);
    slotsOf(pair).forEach((slot, k) => {
      u[slot] = own[k];
      origins[slot] = provenanceIn(fit, pair.binary.parameters[k].name);
    });
    warnings.push(...mismatches(this.mixture, fit, u));
    if (!refitted) return;
    warnings.push(
      `The parameters of "${fit.dataset}" do not hold with the mixture's solvent and pure values, so they were fitted again to its curve (RMSE ${refitted.rmse.toPrecision(2)} mN/m).`,
    );
  }

  private addIdeal({ u, origins }: Assembly, pair: Pair): void {
    this.layout.model.ideal?.(pair).forEach((coordinate, k) => {
      u[pair.at + k] = coordinate;
      origins[pair.at + k] = { origin: 'ideal' };
    });
  }

  private addFixed({ u, origins }: Assembly, from: number, to: number): void {
    for (let k = from; k < to; k++) {
      const slot = this.layout.slots[k];
      if (!Object.hasOwn(this.fixed, slot.name)) continue;
      const { value, citation } = this.fixed[slot.name];
      u[k] = slot.scale.fromValue(value, stateOf(this.layout, slot, u));
      if (!Number.isFinite(u[k]))
        throw new NotApplicable(`${slot.name} = ${value} is outside the model's domain`);
      origins[k] = { origin: citation ? 'published' : 'given', dataset: citation, printed: value };
    }
  }
}

/** The fit with its parameters moved a little along each of their independent errors, and the factor for 95 %. */
function perturbations(fit: BinaryFit): { moved: BinaryFit; t: number }[] {
  const uncertain = Object.entries(fit.parameters).flatMap(([name, { value, stderr, ci95 }]) =>
    stderr !== null && ci95 ? [{ name, stderr, t: (ci95[1] - value) / stderr }] : [],
  );
  const count = uncertain.length;
  const correlation = (i: number, j: number): number =>
    i === j ? 1 : (fit.correlation?.[(i * (2 * count - i - 3)) / 2 + j - 1] ?? 0);
  const covariance = uncertain.map((a, i) =>
    uncertain.map((b, j) => a.stderr * b.stderr * correlation(Math.min(i, j), Math.max(i, j))),
  );
  return independentParts(covariance).map((part) => {
    const parameters = { ...fit.parameters };
    uncertain.forEach(({ name }, i) => {
      parameters[name] = { ...parameters[name], value: parameters[name].value + DEVIATION_STEP * part[i] };
    });
    return { moved: { ...fit, parameters }, t: uncertain.find(({ stderr }) => stderr > 0)?.t ?? 0 };
  });
}

/** What the binaries, the table and the user say of a mixture. It reads none of the mixture's points. May throw NotApplicable. */
export function estimateFromBinaries(
  model: MixtureModel,
  mixture: Mixture,
  request: MixtureRequest,
): Estimate {
  const { binaries, fixed = {} } = request;
  const setting = {
    ...request,
    ...mixture,
    count: mixture.names.length,
    constants: valuesOf(request.constants),
  };
  const layout = withNamedInteractions(layoutOf(model, setting), Object.keys(fixed));
  const assembler = new Assembler(layout, mixture, fixed);
  const { u, origins, warnings } = assembler.assemble(binaries);
  const deviations = binaries.flatMap((fit, b) =>
    perturbations(fit).map(({ moved, t }): Deviation => {
      const other = assembler.assemble(binaries.with(b, moved), u).u;
      return { du: other.map((coordinate, k) => (coordinate - u[k]) / DEVIATION_STEP), t };
    }),
  );
  return {
    layout,
    u,
    origins,
    deviations,
    doubts: binaries
      .filter(({ status }) => status !== 'converged')
      .map(({ status, reason, dataset }) => ({ status, reason: `in the binary "${dataset}", ${reason}` })),
    warnings: [
      ...(request.warnings ?? []),
      ...binaries.flatMap(({ dataset, warnings: own }) => own.map((text) => `Of "${dataset}": ${text}`)),
      ...warnings,
    ],
  };
}
