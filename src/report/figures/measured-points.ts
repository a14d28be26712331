import { dot, ruleX, type Markish } from '@observablehq/plot';
import type { Point } from '../../chemistry/dataset.js';
import type { LegendEntry } from './legend.js';
import { INK, styleAt, type SymbolName } from './series.js';

const CROWDED = 60;
// Six shapes, open and then filled. Further sources share the last.
const SHAPES = 6;
const DISTINCT = 2 * SHAPES;

export const radiusFor = (count: number): number => (count > CROWDED ? 2.2 : 3.2);

/** Measurements in black, with a symbol for each source and their error bars. */
export class MeasuredPoints {
  private readonly sources: (string | undefined)[];

  constructor(private readonly points: readonly Point[]) {
    this.sources = [...new Set(points.map(({ source }) => source))];
  }

  legend(): LegendEntry[] {
    const { sources, points } = this;
    const entries = sources.slice(0, DISTINCT).map((source, i): LegendEntry => {
      const isRest = i === DISTINCT - 1 && sources.length > DISTINCT;
      const label = isRest ? `${sources.length - i} further sources` : (source ?? 'Measured');
      return { kind: 'point', ...this.lookOf(source), label };
    });
    const hasBars = points.some(({ uncertainty }) => uncertainty);
    return hasBars ? [...entries, { kind: 'note', label: 'Bars: ± standard uncertainty' }] : entries;
  }

  marks(shown: readonly Point[], x: (point: Point) => number): Markish[] {
    return [
      ruleX(
        shown.filter(({ uncertainty }) => uncertainty),
        {
          x,
          y1: ({ sigma, uncertainty = 0 }: Point) => sigma - uncertainty,
          y2: ({ sigma, uncertainty = 0 }: Point) => sigma + uncertainty,
          marker: 'tick',
          strokeWidth: 0.8,
          clip: true,
        },
      ),
      dot(shown, {
        x,
        y: 'sigma',
        r: radiusFor(this.points.length),
        symbol: ({ source }: Point) => this.lookOf(source).symbol,
        fill: ({ source }: Point) => (this.lookOf(source).isFilled ? INK : 'white'),
        fillOpacity: 0.7,
        stroke: INK,
        strokeWidth: 1.1,
      }),
    ];
  }

  private lookOf(source: string | undefined): { symbol: SymbolName; isFilled: boolean } {
    const index = Math.min(this.sources.indexOf(source), DISTINCT - 1);
    return { symbol: styleAt(index).symbol, isFilled: index >= SHAPES };
  }
}
