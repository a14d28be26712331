import { isBinary, type DatasetResults } from './dataset-results.js';
import type { FigureName } from './figure-names.js';
import type { Figure } from './figure.js';
import { isothermFigure } from './isotherm.js';
import { linesFigure } from './line-curves.js';
import { parityFigure } from './parity.js';
import { profilesFigure, pureSoluteFigure } from './pure-solute.js';
import { residualFigure } from './residuals.js';
import { startsFigure } from './starts.js';
import { temperatureFigure } from './temperatures.js';

type Builder = (results: DatasetResults, chosen: ReadonlySet<string>) => Figure | undefined;

const OF_BINARIES: Partial<Record<FigureName, Builder>> = {
  isotherm: isothermFigure,
  residuals: residualFigure,
  starts: startsFigure,
  'pure-solute': pureSoluteFigure,
  profiles: profilesFigure,
  temperatures: temperatureFigure,
};
const OF_MIXTURES: Partial<Record<FigureName, Builder>> = { parity: parityFigure, lines: linesFigure };

/** Nothing if the dataset has no such figure. `chosen` holds the ids of the series to draw. */
export function figureOf(
  name: FigureName,
  results: DatasetResults,
  chosen: ReadonlySet<string>,
): Figure | undefined {
  return (isBinary(results) ? OF_BINARIES : OF_MIXTURES)[name]?.(results, chosen);
}
