import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { findRoot } from '../../numerics/root.js';
import { waterTension } from '../../chemistry/tension.js';
import { KLEINHEINS_2023, LI_WANG_2001, WANG_2011 } from '../../models/references.js';
import { packageFile } from '../../support/package-file.js';

const KLEINHEINS_2024 = 'Kleinheins et al., Phys. Chem. Chem. Phys. 26, 17521 (2024), doi:10.1039/d4cp00678j';

/** One published fit of two substances. */
export interface PublishedPair {
  /** The solvent first. */
  names: [string, string];
  model: string;
  citation: string;
  values: Record<string, number>;
  /** Of its pure values, where it has any. */
  temperatureK?: number;
  warning?: string;
}

/** Eberhart parameters that were published together. */
export interface PublishedSet {
  names: string[];
  citation: string;
  values: Record<string, number>;
}

type Row = Record<string, string>;

const tables = new Map<string, Row[]>();

function rowsOf(file: string): Row[] {
  const path = packageFile(`data/published/${file}.csv`);
  const rows = tables.get(file) ?? parse<Row>(readFileSync(path), { columns: true, comment: '#' });
  tables.set(file, rows);
  return rows;
}

function valuesIn(text: string): Record<string, number> {
  const entries = text.split(' ').map((entry) => entry.split('='));
  return Object.fromEntries(entries.map(([name, value]) => [name, Number(value)]));
}

function kleinheins2023(row: Row): PublishedPair {
  const values = { sigma1: Number(row.sigma1), sigma2: Number(row.sigma2), ...valuesIn(row.parameters) };
  // The paper pools 20 to 25 °C, and takes the water's σ at the middle temperature of each solute's data.
  const temperatureK = Number(
    findRoot((kelvin) => waterTension(kelvin) - values.sigma1, 280, 310).toFixed(1),
  );
  const warning = row.model.endsWith('-nonideal')
    ? "It was fitted with its authors' AIOMFAC groups, which may differ from those used here."
    : undefined;
  return {
    names: ['water', row.solute],
    model: row.model,
    citation: KLEINHEINS_2023,
    values,
    temperatureK,
    warning,
  };
}

function nrtl2001(row: Row): PublishedPair {
  const values = { U: Number(row.U12_K), D: Number(row.D12_mN_m) };
  return { names: [row.component1, row.component2], model: 'nrtl', citation: LI_WANG_2001, values };
}

function wang2011(row: Row): PublishedPair[] {
  const names: [string, string] = [row.component1, row.component2];
  const [tau, k] = [{ tau12: Number(row.tau12), tau21: Number(row.tau21) }, Number(row.k)];
  const withK = { names, model: 'wang-k', citation: WANG_2011, values: { ...tau, k } };
  return k === 0 ? [withK, { ...withK, model: 'wang', values: tau }] : [withK];
}

function wang2011Electrolyte(row: Row, temperatureK: number): PublishedPair {
  const gamma = 1000 * (Number(row.gamma_1) + Number(row.gamma_2) / temperatureK);
  return {
    names: [row.solvent, row.salt],
    model: 'wang-electrolyte',
    citation: WANG_2011,
    values: { gamma, K: Number(row.K) },
    warning: 'It was fitted on another activity model, and serves as a sanity check only.',
  };
}

export function publishedPairs(temperatureK: number): PublishedPair[] {
  return [
    ...rowsOf('kleinheins-2023').map(kleinheins2023),
    ...rowsOf('nrtl-2001').map(nrtl2001),
    ...rowsOf('wang-2011').flatMap(wang2011),
    ...rowsOf('wang-2011-electrolytes').map((row) => wang2011Electrolyte(row, temperatureK)),
  ];
}

export function publishedSets(): PublishedSet[] {
  return rowsOf('kleinheins-2024').map(({ components, parameters }) => {
    return { names: components.split('; '), citation: KLEINHEINS_2024, values: valuesIn(parameters) };
  });
}

/** Each solute of a set with its solvent. */
export function pairsOfSet({ names, citation, values }: PublishedSet): PublishedPair[] {
  return names.slice(1).map((name, k) => ({
    names: [names[0], name],
    model: 'eberhart',
    citation,
    values: { sigma1: values.sigma1, sigma2: values[`sigma${k + 2}`], S: values[`S1${k + 2}`] },
    warning: 'Its pure values are used as published, whatever the temperature.',
  }));
}
