import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { shippedRows } from '../support/csv.js';
import { packageFile } from '../support/package-file.js';
import { deriveSubstance } from './derive.js';
import { canonicalFormula } from './formula.js';
import { badEntry, readSubstanceFile } from './substance-file.js';
import { SubstanceIndex } from './substance-index.js';
import { addUserRow } from './substance-override.js';
import { CellError, substanceFromRow, type SubstanceRow } from './substance-row.js';
import type { Substance, SubstanceIdentity } from './substance.js';

export interface SubstanceTable {
  /** By name, synonym, formula, CAS number or InChIKey. */
  find(text: string): Substance | undefined;
  /** The table's entry or, for an unknown substance, whatever follows from the identity itself. */
  resolve(identity: SubstanceIdentity): Substance;
  /** Changes whenever a user's substance file does. */
  readonly contentHash: string;
}

export function builtInRows(): SubstanceRow[] {
  const rows = shippedRows(readFileSync(packageFile('data/substances/substances.tsv'), 'utf8'), '\t');
  return rows.map((row) => ({
    name: row.name,
    ...Object.fromEntries(Object.entries(row).filter(([, cell]) => cell)),
  }));
}

/** The built-in table, with the user's files added over it. Throws a UsageError that locates a bad entry. */
export function loadSubstanceTable(userFiles: readonly string[] = []): SubstanceTable {
  const index = new SubstanceIndex();
  for (const row of builtInRows()) index.add(row);
  const hash = createHash('sha256');
  for (const file of userFiles) hash.update(addFile(index, file));

  const built = new Map<SubstanceRow, Substance>();
  const substanceOf = (row: SubstanceRow): Substance => {
    const substance = built.get(row) ?? substanceFromRow(row);
    built.set(row, substance);
    return substance;
  };
  return {
    find(text) {
      const row = index.named(text) ?? index.withFormula(text);
      return row && substanceOf(row);
    },
    resolve(identity) {
      const { names, smiles } = identity;
      // Read as a formula, the SMILES of methanol would be carbon monoxide.
      const named = match(index, { ...identity, names: names.filter((name) => name !== smiles) });
      const row = named ?? (smiles ? index.withStructure(smiles) : undefined);
      return row ? completed(substanceOf(row), identity) : deriveSubstance(identity);
    },
    contentHash: hash.digest('hex').slice(0, 16),
  };
}

/** Returns all that the file contributed, for the hash. */
function addFile(index: SubstanceIndex, file: string): string {
  const entries = readSubstanceFile(file);
  const lines = new Map<string, number>();
  for (const { row, line } of entries) {
    const first = lines.get(row.name);
    if (first) throw badEntry(file, line, `"${row.name}" is already on line ${first}.`);
    lines.set(row.name, line);
    try {
      addUserRow(index, row, basename(file));
    } catch (error) {
      throw error instanceof CellError
        ? badEntry(file, line, `${error.column} of "${row.name}": ${error.message}`)
        : error;
    }
  }
  return JSON.stringify([basename(file), entries.map(({ row }) => row)]);
}

/** The InChIKey decides. A name counts only where neither the formula nor the skeleton contradicts it. */
function match(
  index: SubstanceIndex,
  { names, formula, cas, inchiKey }: SubstanceIdentity,
): SubstanceRow | undefined {
  const agree = (a?: string, b?: string): boolean => !a || !b || a === b;
  const skeleton = (key?: string): string | undefined => key?.slice(0, 14);
  const isPossible = (row?: SubstanceRow): boolean =>
    row !== undefined &&
    agree(canonicalFormula(formula), canonicalFormula(row.formula)) &&
    // A sugar is registered as a ring or as a chain.
    (row.class === 'sugar' || agree(skeleton(inchiKey), skeleton(row.inchikey)));
  return (
    index.named(inchiKey ?? '') ??
    [cas ?? '', ...names].map((text) => index.named(text)).find(isPossible) ??
    [formula ?? '', ...names.slice(0, 1)].map((text) => index.withFormula(text)).find(isPossible)
  );
}

/** A user's entry that states no structure still gets all that the identity tells. */
function completed(substance: Substance, identity: SubstanceIdentity): Substance {
  if (substance.smiles) return substance;
  const derived = deriveSubstance({ ...identity, names: [substance.name] });
  if (substance.formula && canonicalFormula(substance.formula) !== derived.formula) return substance;
  const kind = substance.class === 'unknown' ? derived.class : substance.class;
  return { ...derived, ...substance, class: kind, sources: { ...derived.sources, ...substance.sources } };
}
