import { dot, rect, ruleX, ruleY, type Markish } from '@observablehq/plot';
import type { ExtrapolationResult, RouteId } from '../../analyses/extrapolation/extrapolation-record.js';
import type { Interval } from '../../fitting/records.js';
import { extent } from '../../support/statistics.js';
import { fittingAxis, linearAxis, rowAxis, type Axis, type Range } from './axes.js';
import type { DatasetResults } from './dataset-results.js';
import type { Figure } from './figure.js';
import type { LegendEntry } from './legend.js';
import { modelTitle, ROUTE_TITLES } from './names.js';
import { curveMark, INK, lineKey, MUTED, PRIMARY, SECONDARY, SHADE, stylesOf } from './series.js';

const BAND_LOOK = { colour: PRIMARY, opacity: 0.12 };
const BAND_KEY: LegendEntry = { kind: 'area', ...BAND_LOOK, label: 'Recommended 95 % interval' };

const KINDS = {
  recommended: { colour: PRIMARY, symbol: 'diamond', isFilled: true, label: 'Recommended' },
  converged: { colour: INK, symbol: 'circle', isFilled: true, label: 'Fit, with its profile interval' },
  doubtful: { colour: INK, symbol: 'circle', isFilled: false, label: 'Doubtful fit' },
  route: { colour: SECONDARY, symbol: 'square', isFilled: true, label: 'Other route' },
} as const;

export interface EstimateRow {
  title: string;
  kind: keyof typeof KINDS;
  value: number | null;
  ci95?: Interval;
  status?: string;
  note?: string;
}

/** The recommended σ₂, then that of each route and each model. */
export function estimateRows({
  estimate,
  ci95,
  routes,
  models,
  fromMixtureData,
  basis,
}: ExtrapolationResult): EstimateRow[] {
  const rests = basis && basis !== 'mixture-data' ? ROUTE_TITLES[basis] : 'Mixture data, calibrated';
  return [
    { title: 'Recommended', kind: 'recommended', value: estimate, ci95, note: `Basis: ${rests}.` },
    ...(fromMixtureData && basis !== 'mixture-data'
      ? [{ title: 'Mixture data, calibrated', kind: 'route', ...fromMixtureData } as const]
      : []),
    ...Object.entries(routes).map(([id, { value, source, warning }]): EstimateRow => {
      const note = warning ? `${source}. ${warning}` : source;
      return { title: ROUTE_TITLES[id as RouteId], kind: 'route', value, note };
    }),
    ...Object.entries(models).map(([id, { value, ci95, status, reason }]): EstimateRow => {
      const kind = status === 'converged' ? 'converged' : 'doubtful';
      return { title: modelTitle(id), kind, value, ci95, status, note: reason };
    }),
  ];
}

function tensionAxis({ dataset }: DatasetResults, values: (number | null)[]): { axis: Axis; domain: Range } {
  const title = { name: `Pure ${dataset.components[1].name}`, symbol: 'σ₂', unit: 'mN/m' };
  const finite = values.filter((value) => value !== null);
  const axis = fittingAxis(title, finite, 8);
  return { axis, domain: axis.scale(1).domain };
}

function recommendedBand({ ci95, estimate }: ExtrapolationResult, x: Range, [y1, y2]: Range): Markish {
  if (estimate === null) return null;
  const look = { fill: BAND_LOOK.colour, fillOpacity: BAND_LOOK.opacity, clip: true };
  return [
    rect([0], { x1: Math.max(ci95[0] ?? 0, x[0]), x2: ci95[1] ?? x[1], y1, y2, ...look }),
    ruleX([estimate], { stroke: PRIMARY, strokeWidth: 0.8 }),
  ];
}

function estimateMarks({ kind, value, ci95 }: EstimateRow, y: number, [least, greatest]: Range): Markish {
  const { colour, symbol, isFilled } = KINDS[kind];
  const [low, high] = ci95 ?? [value, value];
  const inset = { insetLeft: low === null ? 5 : 0, insetRight: high === null ? 5 : 0 };
  const ends = { x1: low ?? least, x2: high ?? greatest, ...inset };
  const arrows = {
    markerStart: low === null && 'arrow-reverse',
    markerEnd: high === null && 'arrow',
  } as const;
  return [
    ci95 && ruleY([y], { ...ends, ...arrows, stroke: colour, strokeWidth: 1.2 }),
    dot([[value, y]], {
      symbol,
      stroke: colour,
      fill: isFilled ? colour : 'white',
      r: 3.2,
      strokeWidth: 1.2,
    }),
  ];
}

export function pureSoluteFigure(results: DatasetResults): Figure | undefined {
  const { extrapolation, dataset } = results;
  const estimates = extrapolation && estimateRows(extrapolation).filter(({ value }) => value !== null);
  if (!extrapolation || !estimates?.length) return undefined;
  const { axis, domain } = tensionAxis(
    results,
    estimates.flatMap(({ value, ci95 }) => [value, ...(ci95 ?? [])]),
  );
  const kinds = [...new Set(estimates.map(({ kind }) => kind))];
  const isAnyOpen = estimates.some(({ ci95 }) => ci95?.includes(null));
  const marks = [
    ruleY(estimates.keys(), { stroke: SHADE }),
    recommendedBand(extrapolation, domain, [estimates.length - 0.3, -0.7]),
    ...estimates.map((estimate, row) => estimateMarks(estimate, row, domain)),
  ];
  return {
    description: `Surface tension of pure ${dataset.components[1].name} by model and route`,
    columns: 1,
    panels: [{ x: axis, y: rowAxis(estimates.map(({ title }) => title)), marks }],
    legend: [
      ...kinds.map((kind): LegendEntry => ({ kind: 'point', ...KINDS[kind] })),
      ...(isAnyOpen ? [{ kind: 'note', label: 'Arrow: open end' } as const] : []),
    ],
  };
}

export function profilesFigure(results: DatasetResults, chosen: ReadonlySet<string>): Figure | undefined {
  const { extrapolation, dataset } = results;
  const styleOf = stylesOf(results);
  const profiled = Object.entries(extrapolation?.models ?? {}).flatMap(([id, { profile }]) => {
    if (!profile || !(profile.threshold > 0) || profile.samples.length < 2) return [];

    const line = profile.samples.map(([x, rmse]) => ({ x, sigma: rmse / profile.threshold }));
    return [{ id, title: modelTitle(id), style: styleOf(id), line }];
  });
  if (!extrapolation || profiled.length === 0) return undefined;
  const series = profiled.some(({ id }) => chosen.has(id))
    ? profiled.filter(({ id }) => chosen.has(id))
    : profiled;
  const samples = series.flatMap(({ line }) => line);
  const y: Range = [0, Math.min(3, 1.1 * Math.max(1.2, extent(samples.map(({ sigma }) => sigma))[1]))];
  const near = samples.filter(({ sigma }) => sigma <= y[1]).map(({ x }) => x);
  const { axis, domain } = tensionAxis(results, [...near, extrapolation.estimate, ...extrapolation.ci95]);
  const marks = [
    recommendedBand(extrapolation, domain, y),
    ruleY([1], { stroke: MUTED, strokeWidth: 0.8 }),
    ...series.map(({ line, style }) => curveMark(line, style, y)),
  ];
  return {
    description: `Profiles of the surface tension of pure ${dataset.components[1].name}`,
    columns: 1,
    panels: [{ x: axis, y: linearAxis({ name: 'RMSE / RMSE at the 95 % limit' }, y), aspect: 0.6, marks }],
    legend: [...series.map(lineKey), BAND_KEY],
  };
}
