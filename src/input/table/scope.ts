import type { TableOptions } from '../options.js';
import type { Notes } from './notes.js';
import type { SeriesEnds } from './solvent.js';
import type { FindSubstance } from './substance-names.js';

/** What is at hand while the columns of one table are interpreted. */
export interface Scope {
  options: TableOptions;
  find: FindSubstance;
  /** Those of the table's first row. */
  notes: Notes;
  sheet?: string;
  /** The file's name without its extension. */
  stem?: string;
  /** Flags that name so many solutes, and perhaps the solvent, as the file's name or title suggests and σ bears out. */
  proposeSolutes: (count: number, ends?: SeriesEnds) => string;
  /** Something was inferred. The text joins the table's datasets, so it names no file or line. */
  warn: (text: string) => void;
  /** The table cannot be read safely. All such causes are reported together, so that one correction settles them. */
  refuse: (cause: string) => void;
}
