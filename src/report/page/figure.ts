import type { DatasetResults } from '../figures/dataset-results.js';
import { FIGURE_WIDTH, type FigureName } from '../figures/figure-names.js';
import { drawFigure, type Figure } from '../figures/figure.js';
import { figureOf } from '../figures/registry.js';
import { svgFileText } from '../figures/svg.js';
import { fill, h, saveButton, section, type Child } from './dom.js';

const NARROWEST = 300;

/** The figures of one dataset, which follow the choice of models and the width of the window. */
export class Figures {
  private readonly frames = new Map<FigureName, HTMLElement>();
  private readonly contents = new Map<FigureName, Figure | undefined>();

  constructor(
    private readonly results: DatasetResults,
    public chosen: ReadonlySet<string>,
  ) {}

  /** Nothing if the dataset has no such figure. */
  section(name: FigureName, title: string, { above, below }: { above?: Child; below?: Child } = {}): Child {
    if (!this.content(name)) return undefined;
    const frame = h('figure', { 'data-figure': name });
    this.frames.set(name, frame);
    const save = saveButton('svg', title, `${this.results.dataset.id}-${name}`, () => {
      const figure = this.drawn(name, FIGURE_WIDTH);
      return figure ? [svgFileText(figure)] : [];
    });
    return section(title, save, above, frame, below);
  }

  /** Call it once the figures are in the document, where they have a width. */
  redraw(): void {
    const frames = [...this.frames].map(([name, frame]) => ({ name, frame, width: frame.clientWidth }));
    for (const { name, frame, width } of frames) {
      const figure = this.drawn(name, Math.max(NARROWEST, width));
      fill(frame, figure ?? h('p', { class: 'note' }, 'No model is chosen.'));
      frame.parentElement?.querySelector('header button')?.toggleAttribute('disabled', !figure);
    }
  }

  choose(ids: readonly string[]): void {
    this.chosen = new Set(ids);
    this.contents.clear();
    this.redraw();
  }

  private content(name: FigureName): Figure | undefined {
    if (!this.contents.has(name)) this.contents.set(name, figureOf(name, this.results, this.chosen));
    return this.contents.get(name);
  }

  private drawn(name: FigureName, width: number): SVGElement | undefined {
    const content = this.content(name);
    return content && drawFigure({ document, width }, content);
  }
}
