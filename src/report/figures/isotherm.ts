import { dot, rect, ruleX, type Markish } from '@observablehq/plot';
import { extent } from '../../support/statistics.js';
import { linearAxis, padded, TENSION, type Range } from './axes.js';
import { compositionViews, fitSeries, type CompositionView, type FitSeries } from './binary-layout.js';
import type { DatasetResults } from './dataset-results.js';
import type { Figure } from './figure.js';
import { measuredX } from './fitted-curve.js';
import { cmcOf, phaseGapOf } from './landmarks.js';
import type { LegendEntry } from './legend.js';
import { MeasuredPoints } from './measured-points.js';
import { datasetTitle, modelTitle } from './names.js';
import { curveMark, INK, lineKey, SHADE } from './series.js';

const GAP_LOOK = { colour: '#f0e442', opacity: 0.2 };
const CMC_COLOUR = '#9aa2ab';

/** Something drawn behind or over the curves, with its place in the legend. */
interface Annotation {
  entry: LegendEntry;
  marks(view: CompositionView, y: Range): Markish;
}

function band([from, to]: Range, fill: string, fillOpacity = 1): Annotation['marks'] {
  return ({ domain }, [y1, y2]) => {
    const [x1, x2] = [Math.max(from, domain[0]), Math.min(to, domain[1])];
    return x1 < x2 ? rect([0], { x1, x2, y1, y2, fill, fillOpacity }) : null;
  };
}

function extrapolatedRegions([lowest, highest]: Range): Annotation | false {
  const regions: Range[] = [];
  if (lowest > 0) regions.push([-1, lowest]);
  if (highest < 1) regions.push([highest, 2]);
  return (
    regions.length > 0 && {
      entry: { kind: 'area', colour: SHADE, label: 'Extrapolated (thin lines)' },
      marks: (view, y) => regions.map((region) => band(region, SHADE)(view, y)),
    }
  );
}

function annotationsOf(results: DatasetResults): Annotation[] {
  const { dataset, fits, extrapolation } = results;
  const [gap, cmc] = [phaseGapOf(fits), cmcOf(results)];
  const annotations: (Annotation | false | undefined)[] = [
    extrapolatedRegions(extent(measuredX(dataset))),
    gap && {
      entry: { kind: 'area', ...GAP_LOOK, label: `Two liquids predicted (${gap.activityModel})` },
      marks: band(gap.limits, GAP_LOOK.colour, GAP_LOOK.opacity),
    },
    cmc && {
      entry: { kind: 'line', colour: CMC_COLOUR, label: `${cmc.title} (${modelTitle(cmc.model)})` },
      marks: () => ruleX([cmc.x], { stroke: CMC_COLOUR, strokeWidth: 1.2, clip: true }),
    },
    typeof extrapolation?.estimate === 'number' && {
      entry: { kind: 'point', symbol: 'diamond', isFilled: true, label: 'Estimated σ₂, 95 % interval' },
      marks(view, [bottom, top]) {
        const { estimate, ci95 } = extrapolation;
        const [y2, y1] = [Math.max(ci95[0] ?? bottom, bottom), Math.min(ci95[1] ?? top, top)];
        // An arrow says that the interval goes on beyond the frame.
        const below = y2 === bottom ? ({ markerEnd: 'arrow', insetBottom: 5 } as const) : {};
        const above = y1 === top ? ({ markerStart: 'arrow-reverse', insetTop: 5 } as const) : {};
        const bar = { x: 1, y1, y2, strokeWidth: 1.2, ...below, ...above };
        const symbol = { x: 1, y: estimate, symbol: 'diamond', fill: INK, r: 3.4, clip: true } as const;
        return view.holds(1) ? [ruleX([0], bar), dot([0], symbol)] : null;
      },
    },
  ];
  return annotations.filter((annotation) => typeof annotation === 'object');
}

/** Room for the data, and for the curves as far as that leaves the data legible. */
function tensionRange(results: DatasetResults, series: FitSeries[], view: CompositionView): Range {
  const { dataset, extrapolation } = results;
  const measured = dataset.points.flatMap(({ sigma, uncertainty = 0 }) => [
    sigma - Math.min(uncertainty, sigma / 4),
    sigma + Math.min(uncertainty, sigma / 4),
  ]);
  const [least, greatest] = extent(measured);
  const slack = view.isLogarithmic ? Math.max(greatest - least, 0.3 * greatest) : 0.25 * (greatest - least);
  const estimate = view.holds(1) ? (extrapolation?.estimate ?? NaN) : NaN;
  const floor = Math.max(0, Math.min(least - slack, 0.9 * estimate || Infinity));
  const ceiling = Math.max(greatest + slack, 1.1 * estimate || 0);
  const drawn = series.flatMap(({ line }) => line.filter(({ x }) => view.holds(x)).map(({ sigma }) => sigma));

  const kept = [...drawn, estimate].map((sigma) => Math.min(Math.max(sigma, floor), ceiling));
  const [bottom, top] = padded([...measured, ...kept]);
  return [Math.max(0, bottom), top];
}

function curveMarks({ line, style }: FitSeries, view: CompositionView, measured: Range, y: Range): Markish {
  const shown = line.filter(({ x }) => !view.isLogarithmic || x > 0);
  const part = (from: number, to: number, isFaint: boolean): Markish => {
    const samples = shown.filter(({ x }) => x >= from && x <= Math.min(to, view.domain[1]));
    return samples.length > 1 ? curveMark(samples, style, y, { isFaint }) : null;
  };
  return [part(0, measured[0], true), part(...measured, false), part(measured[1], 1, true)];
}

export function isothermFigure(results: DatasetResults, chosen: ReadonlySet<string>): Figure {
  const { dataset } = results;
  const series = fitSeries(results, chosen);
  const points = new MeasuredPoints(dataset.points);
  const annotations = series.length > 0 ? annotationsOf(results) : [];
  const measured = extent(measuredX(dataset));
  const panels = compositionViews(dataset, series.length > 0 ? 1 : undefined).map((view) => {
    const y = tensionRange(results, series, view);
    const marks = [
      ...annotations.map((annotation) => annotation.marks(view, y)),
      ...series.toReversed().map((one) => curveMarks(one, view, measured, y)),
      ...points.marks(
        dataset.points.filter(({ x }) => view.holds(x[0])),
        ({ x }) => x[0],
      ),
    ];
    return { heading: view.heading, x: view.axis, y: linearAxis(TENSION, y), marks };
  });
  return {
    description: `Surface tension of ${datasetTitle(dataset)}: measured points and fitted curves`,
    columns: 2,
    panels,
    legend: [...points.legend(), ...series.map(lineKey), ...annotations.map(({ entry }) => entry)],
  };
}
