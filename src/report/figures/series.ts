import { line, type Markish } from '@observablehq/plot';
import type { Range } from './axes.js';
import type { LegendEntry } from './legend.js';
import { mixtureId, type DatasetResults, type ShownFit } from './dataset-results.js';
import { fittedCurve } from './fitted-curve.js';

export const INK = '#1c2128';
export const MUTED = '#57606a';
export const SHADE = '#f0f1f3';
export const FONT_SIZE = 12;

// Okabe and Ito's colours, which stay apart for colour-blind readers, less the yellow that white paper swallows.
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#555555'];
const DASHES = [undefined, '7 3', '1.5 2.5', '8 2.5 1.5 2.5', '3.5 3'];
const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'cross', 'star'] as const;

export type SymbolName = (typeof SYMBOLS)[number];

export interface Style {
  colour: string;
  dash?: string;
  symbol: SymbolName;
}

/** The lists' lengths share no factor, so 35 series differ in colour or dash, and neighbours in both. */
export function styleAt(index: number): Style {
  return {
    colour: COLOURS[index % COLOURS.length],
    dash: DASHES[index % DASHES.length],
    symbol: SYMBOLS[index % SYMBOLS.length],
  };
}

export const PRIMARY = COLOURS[0];
export const SECONDARY = COLOURS[1];

/** One model in a figure. */
export interface PlotSeries {
  id: string;
  title: string;
  style: Style;
}

export function lineKey({ title, style }: PlotSeries): LegendEntry {
  return { kind: 'line', colour: style.colour, dash: style.dash, label: title };
}

export function pointKey({ title, style }: PlotSeries): LegendEntry {
  return { kind: 'point', colour: style.colour, symbol: style.symbol, label: title };
}

/** A curve, clipped to the frame. It breaks where σ is not finite. */
export function curveMark(
  samples: readonly { x: number; sigma: number }[],
  { colour, dash }: Style,
  [low, high]: Range,
  { isFaint = false } = {},
): Markish {
  // Renderers drop a path that runs too far off the page.
  const reach = 20 * (high - low);
  const y = ({ sigma }: { sigma: number }): number =>
    Number.isFinite(sigma) ? Math.min(Math.max(sigma, low - reach), high + reach) : NaN;
  return line(samples, {
    x: 'x',
    y,
    stroke: colour,
    strokeDasharray: dash,
    strokeLinecap: 'butt',
    strokeWidth: isFaint ? 1 : 1.8,
    strokeOpacity: isFaint ? 0.8 : 1,
    clip: true,
  });
}

const SHOWN_AT_FIRST = 3;

/** The few best series, sound fits first: more would hide the data. A mixture shows its best fit beside its best predictions. */
export function bestSeries({ dataset, fits, mixtures }: DatasetResults): Set<string> {
  const isSound = ({ status, isPhysical }: ShownFit, place: number): boolean =>
    place === 0 || (status === 'converged' && isPhysical !== false);
  const best = [...new Set([...fits.filter(isSound), ...fits])]
    .filter((fit) => 'line' in fittedCurve(dataset, fit))
    .slice(0, SHOWN_AT_FIRST)
    .map(({ model }) => model);
  const [predicted, fitted] = ['predicted', 'fitted'].map((wanted) =>
    mixtures.filter(({ kind, rmse }) => kind === wanted && rmse !== null).map(mixtureId),
  );
  const fittedCount = Math.max(1, SHOWN_AT_FIRST - predicted.length);
  return new Set([...best, ...predicted.slice(0, SHOWN_AT_FIRST - 1), ...fitted.slice(0, fittedCount)]);
}

/** The style of each series: the same in all of a dataset's figures, and the most distinct for the best. */
export function stylesOf(results: DatasetResults): (id: string) => Style {
  const all = [...results.fits.map(({ model }) => model), ...results.mixtures.map(mixtureId)];
  const order = [...new Set([...bestSeries(results), ...all])];
  return (id) => styleAt(order.includes(id) ? order.indexOf(id) : order.push(id) - 1);
}
