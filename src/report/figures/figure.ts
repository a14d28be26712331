import { axisX, axisY, frame, plot, type Markish } from '@observablehq/plot';
import type { Axis, AxisScale, AxisTitle } from './axes.js';
import { drawLegend, type LegendEntry } from './legend.js';
import { FONT_SIZE, INK } from './series.js';
import { shortened, svgElement, textWidth, typesetScripts, type Canvas } from './svg.js';

const MARGIN = { top: 24, right: 16, bottom: 44, left: 58 };
const NARROWEST_PANEL = 300;
const ROW_HEIGHT = 19;

export interface Panel {
  x: Axis;
  y: Axis;
  marks: Markish[];
  heading?: string;
  /** The height of the frame over its width. Rows set their own height. */
  aspect?: number;
}

/** A figure that stands by itself: panels under one legend. */
export interface Figure {
  /** What it shows, for readers who cannot see it. */
  description: string;
  panels: Panel[];
  legend: LegendEntry[];
  /** Panels side by side, where the width allows. */
  columns: number;
}

function axisTitle(document: Document, title: AxisTitle, transform: string, length: number): SVGElement {
  const { name, symbol = '', factor, unit } = title;
  const after = symbol.slice(1) + (factor ? ` / ${factor}` : '') + (unit ? ` (${unit})` : '');
  const before = shortened(name, length - textWidth(` ${symbol}${after}`));
  const italic = svgElement(document, 'tspan', { 'font-style': 'italic' }, symbol.slice(0, 1));
  return svgElement(document, 'text', { transform }, symbol ? `${before}, ` : before, italic, after);
}

/** `room` is the width that a label may take. */
function tickMarks(axis: typeof axisX, { ticks }: AxisScale, tickSize: number, room = Infinity): Markish {
  const [major, minor] = [ticks.filter(({ label }) => label), ticks.filter(({ label }) => !label)];
  const values = (some: AxisScale['ticks']): number[] => some.map(({ value }) => value);
  const text = (_: number, i: number): string => shortened(major[i].label, room);
  return [
    axis(values(major), { label: null, tickSize, tickPadding: 4, text }),
    axis(values(minor), { label: null, tickSize: tickSize / 2, fill: 'none' }),
  ];
}

function drawPanel({ document, width }: Canvas, panel: Panel): { group: SVGElement; height: number } {
  const { x, y, marks, heading, aspect = 0.72 } = panel;
  const names = y.rows && Math.min(0.55 * width, Math.max(...y.rows.map((row) => textWidth(row))) + 1);
  const left = names ? Math.ceil(names) + 10 : MARGIN.left;
  const top = heading ? MARGIN.top : 8;
  const across = width - left - MARGIN.right;
  const down = y.rows ? ROW_HEIGHT * (y.rows.length + 0.4) : Math.round(Math.max(110, aspect * across));
  const height = Math.ceil(top + down + MARGIN.bottom);
  const [xScale, yScale] = [x.scale(across), y.scale(1.5 * down)];
  const ticks = [
    tickMarks(axisX, xScale, 5),
    y.rows ? tickMarks(axisY, yScale, 0, left - 9) : tickMarks(axisY, yScale, 5),
  ];
  const drawn = plot({
    document,
    width,
    height,
    marginTop: top,
    marginRight: MARGIN.right,
    marginBottom: MARGIN.bottom,
    marginLeft: left,
    x: { type: xScale.type, domain: xScale.domain },
    y: { type: yScale.type, domain: yScale.domain },
    color: { type: 'identity' },
    symbol: { type: 'identity' },
    marks: [...ticks, ...marks, frame({ strokeWidth: 0.8 })],
  });
  // Its style sheet would be of no use outside the page.
  const group = svgElement(document, 'g', {}, ...[...drawn.children].filter((c) => c.localName !== 'style'));
  if (x.title) {
    const at = `translate(${left + across / 2},${height - 9})`;
    group.append(axisTitle(document, x.title, at, across + 2 * MARGIN.right));
  }
  if (y.title) {
    group.append(axisTitle(document, y.title, `translate(14,${top + down / 2}) rotate(-90)`, height));
  }
  if (heading) {
    const position = { x: left, y: top - 7, 'text-anchor': 'start' };
    group.append(svgElement(document, 'text', position, shortened(heading, across + MARGIN.right)));
  }
  return { group, height };
}

export function drawFigure(canvas: Canvas, content: Figure): SVGElement {
  const { document, width } = canvas;
  const columns = Math.max(1, Math.min(content.columns, Math.floor(width / NARROWEST_PANEL)));
  const panelWidth = Math.floor(width / columns);
  const { legend, height: legendHeight } = drawLegend(canvas, content.legend, columns > 1 ? MARGIN.left : 4);
  let [top, bottom] = [legendHeight, legendHeight];
  const groups = content.panels.map((panel, i) => {
    if (i % columns === 0) top = bottom;
    const letter = content.panels.length > 1 ? `(${String.fromCharCode(97 + (i % 26))}) ` : '';
    const heading = panel.heading && letter + panel.heading;
    const { group, height } = drawPanel({ document, width: panelWidth }, { ...panel, heading });
    group.setAttribute('transform', `translate(${(i % columns) * panelWidth},${top})`);
    bottom = Math.max(bottom, top + height);
    return group;
  });
  const figure = svgElement(
    document,
    'svg',
    {
      width,
      height: bottom,
      viewBox: `0 0 ${width} ${bottom}`,
      role: 'img',
      color: INK,
      fill: INK,
      'font-family': 'Helvetica, Arial, sans-serif',
      'font-size': FONT_SIZE,
      'text-anchor': 'middle',
    },
    svgElement(document, 'desc', {}, content.description),
    svgElement(document, 'rect', { width, height: bottom, fill: 'white' }),
    legend,
    ...groups,
  );
  figure.setAttribute('aria-label', figure.firstChild?.textContent ?? '');
  for (const text of figure.querySelectorAll('text')) typesetScripts(document, text);
  return figure;
}
