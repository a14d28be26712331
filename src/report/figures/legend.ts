import { FONT_SIZE, INK, type SymbolName } from './series.js';
import { shortened, svgElement, textWidth, type Canvas } from './svg.js';

const KEY_WIDTH = 28;
const GAP = 16;
const LINE_HEIGHT = 18;
const LONGEST_LABEL = 330;

const SYMBOL_PATHS: Record<SymbolName, string> = {
  circle: 'M3.2,0A3.2,3.2,0,1,1,-3.2,0A3.2,3.2,0,1,1,3.2,0',
  square: 'M-2.9,-2.9h5.8v5.8h-5.8Z',
  triangle: 'M0,-4.4L3.8,2.2L-3.8,2.2Z',
  diamond: 'M0,-5L3,0L0,5L-3,0Z',
  cross: 'M-3.9,-1.3h2.6v-2.6h2.6v2.6h2.6v2.6h-2.6v2.6h-2.6v-2.6h-2.6Z',
  star: 'M0,-5.3L1.2,-1.6L5,-1.6L1.9,0.6L3.1,4.3L0,2L-3.1,4.3L-1.9,0.6L-5,-1.6L-1.2,-1.6Z',
};

export type Key =
  | { kind: 'line'; colour: string; dash?: string; symbol?: SymbolName }
  | { kind: 'point'; colour?: string; symbol: SymbolName; isFilled?: boolean }
  | { kind: 'area'; colour: string; opacity?: number }
  | { kind: 'note' };

export type LegendEntry = Key & { label: string };

/** A sample of a series, drawn about y = 0 from x = 0. */
function keyShapes(document: Document, key: Key): SVGElement[] {
  if (key.kind === 'note') return [];
  const stroke = key.colour ?? INK;
  if (key.kind === 'area') {
    const box = { y: -6, width: KEY_WIDTH, height: 12 };
    return [svgElement(document, 'rect', { ...box, fill: stroke, 'fill-opacity': key.opacity })];
  }
  const shapes: SVGElement[] = [];
  if (key.kind === 'line') {
    const line = { x2: KEY_WIDTH, stroke, 'stroke-width': 1.8, 'stroke-dasharray': key.dash };
    shapes.push(svgElement(document, 'line', line));
  }
  if (key.symbol) {
    const fill = key.kind === 'point' && key.isFilled ? stroke : 'white';
    const transform = `translate(${key.kind === 'line' ? KEY_WIDTH / 2 : 5},0)`;
    const look = { fill, stroke, 'stroke-width': 1.2 };
    shapes.push(svgElement(document, 'path', { d: SYMBOL_PATHS[key.symbol], transform, ...look }));
  }
  return shapes;
}

const keyWidth = ({ kind }: Key): number => (kind === 'note' ? 0 : kind === 'point' ? 15 : KEY_WIDTH + 6);

/** Entries from left to right, in as many lines as they need. */
export function drawLegend(
  { document, width }: Canvas,
  entries: readonly LegendEntry[],
  left: number,
): { legend: SVGElement; height: number } {
  const legend = svgElement(document, 'g', { 'aria-label': 'legend', 'text-anchor': 'start' });
  let [x, y] = [left, LINE_HEIGHT / 2 + 2];
  for (const entry of entries) {
    const indent = keyWidth(entry);
    const label = shortened(entry.label, Math.min(LONGEST_LABEL, width - left - indent));
    const length = indent + textWidth(label);
    if (x > left && x + length > width - GAP / 2) [x, y] = [left, y + LINE_HEIGHT];
    const text = svgElement(document, 'text', { x: indent, y: FONT_SIZE / 3 }, label);
    const transform = `translate(${Math.round(x)},${y})`;
    legend.append(svgElement(document, 'g', { transform }, ...keyShapes(document, entry), text));
    x += length + GAP;
  }
  return { legend, height: entries.length > 0 ? y + LINE_HEIGHT / 2 : 0 };
}
