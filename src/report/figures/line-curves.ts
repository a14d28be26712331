import type { Point } from '../../chemistry/dataset.js';
import { extent } from '../../support/statistics.js';
import { decadesAround, linearAxis, logAxis, padded, TENSION, type Axis } from './axes.js';
import { compositionLines, type LineFamily } from './composition-lines.js';
import type { DatasetResults } from './dataset-results.js';
import type { Figure } from './figure.js';
import { MeasuredPoints } from './measured-points.js';
import { curveThrough, mixtureSeries } from './mixture-series.js';
import { datasetTitle } from './names.js';
import { curveMark, lineKey } from './series.js';

const MOST_PANELS = 24;
const SAMPLES_PER_LINE = 60;
/** Compositions that span more than this factor, and crowd at the low end, get a logarithmic axis. */
const WIDE_SPAN = 100;

function compositionAxis(family: LineFamily, points: readonly Point[]): { axis: Axis; isLog: boolean } {
  const positions = points.map(({ x }) => family.position(x));
  const positive = positions.filter((position) => position > 0).sort((a, b) => a - b);
  const [least, greatest] = extent(positive);
  const isLog = greatest > WIDE_SPAN * least && positive[positive.length >> 1] < greatest / 10;
  const axis = isLog
    ? logAxis(family.title, decadesAround(positive))
    : linearAxis(family.title, padded(positions, 0.04));
  return { axis, isLog };
}

/** Compositions from each measured one to the next, so that a curve passes through all of them. */
function pathThrough(stops: Point[], position: LineFamily['position'], isLog: boolean): number[][] {
  const steps = Math.ceil(SAMPLES_PER_LINE / stops.length);
  return stops.flatMap(({ x: to }, i) => {
    const from = stops[i - 1]?.x;
    const ratio = from ? position(to) / position(from) : 1;
    if (ratio === 1) return [to];
    const between = Array.from({ length: steps - 1 }, (_, step) => {
      const t = (step + 1) / steps;
      const share = isLog ? (ratio ** t - 1) / (ratio - 1) : t;
      return to.map((end, k) => (1 - share) * from[k] + share * end);
    });
    return [...between, to];
  });
}

/** A panel for each line along which a mixture was measured. */
export function linesFigure(results: DatasetResults, chosen: ReadonlySet<string>): Figure | undefined {
  const { dataset } = results;
  const family = compositionLines(dataset);
  if (!family) return undefined;
  const stride = Math.max(1, family.lines.length / MOST_PANELS);
  const lines = family.lines.slice(0, MOST_PANELS).map((_, i) => family.lines[Math.floor(i * stride)]);
  const members = lines.flatMap((line) => line.members);
  const series = mixtureSeries(results, chosen);

  const measured = new MeasuredPoints(dataset.points);
  const y = padded(
    members.flatMap((i) => [dataset.points[i].sigma, ...series.map((one) => one.atPoints[i])]),
  );
  const { axis, isLog } = compositionAxis(
    family,
    members.map((i) => dataset.points[i]),
  );
  const positionOf = ({ x }: Point): number => family.position(x);

  const panels = lines.map((line) => {
    const shown = line.members.filter((i) => !isLog || positionOf(dataset.points[i]) > 0);
    const stops = shown.map((i) => dataset.points[i]);
    const path = pathThrough(stops, (x) => family.position(x), isLog);
    const marks = series.map(({ style, atPoints, mixture }) => {
      const samples =
        curveThrough(results, mixture, path, shown)?.map((sigma, i) => ({
          x: family.position(path[i]),
          sigma,
        })) ?? shown.map((i) => ({ x: positionOf(dataset.points[i]), sigma: atPoints[i] }));
      return curveMark(samples, style, y);
    });
    const all = [...marks.reverse(), ...measured.marks(stops, positionOf)];
    return { heading: line.held, x: axis, y: linearAxis(TENSION, y), marks: all };
  });
  const note = `${members.length} of ${dataset.points.length} points lie on these lines`;
  return {
    description: `Surface tension of ${datasetTitle(dataset)} along the measured composition lines`,
    columns: panels.length < 3 || panels.length === 4 ? 2 : 3,
    panels,
    legend: [
      ...measured.legend(),
      ...series.map(lineKey),
      ...(members.length < dataset.points.length ? [{ kind: 'note', label: note } as const] : []),
    ],
  };
}
