import { canonicalFormula, parseFormula } from './formula.js';
import { structureKey } from './structure/smiles.js';
import type { SubstanceRow } from './substance-row.js';

/** Letter case, blanks, hyphens and subscripts do not tell names apart. */
function fold(text: string): string {
  return text
    .toLowerCase()
    .replace(/[\s_\u2010-\u2015-]/g, '')
    .replaceAll('sulph', 'sulf')
    .replaceAll('β', 'beta');
}

/** Only then does a formula stand for one substance: larger organic formulas have isomers. */
function uniqueFormula(text: string | undefined): string | undefined {
  const formula = parseFormula(text ?? '');
  const carbons = formula?.get('C') ?? 0;
  return carbons === 0 || (carbons === 1 && !formula?.has('N')) ? canonicalFormula(text) : undefined;
}

export const synonymsOf = (row: SubstanceRow): string[] =>
  (row.synonyms ?? '')
    .split(';')
    .map((text) => text.trim())
    .filter(Boolean);

/** Finds rows by name, synonym, CAS number, InChIKey or formula. A later row takes over the names that it repeats. */
export class SubstanceIndex {
  private readonly byName = new Map<string, { spelling: string; row: SubstanceRow }[]>();
  private readonly rows: SubstanceRow[] = [];
  private byFormula: Map<string | undefined, SubstanceRow[]> | undefined;
  private byStructure: Map<string | undefined, SubstanceRow> | undefined;

  add(row: SubstanceRow, replaced?: SubstanceRow): void {
    if (replaced) this.remove(replaced);
    this.rows.push(row);
    this.byFormula = this.byStructure = undefined;
    for (const text of [row.name, row.cas, row.inchikey, ...synonymsOf(row)]) {
      if (!text) continue;
      const spelling = text.normalize('NFKC');
      this.byName.set(fold(spelling), [{ spelling, row }, ...(this.byName.get(fold(spelling)) ?? [])]);
    }
  }

  named(written: string): SubstanceRow | undefined {
    const text = written.normalize('NFKC').trim();
    // CoCl2 is not COCl2.
    const isOtherFormula = (spelling: string): boolean =>
      spelling !== text && Boolean(parseFormula(spelling) && parseFormula(text));
    return this.byName.get(fold(text))?.find(({ spelling }) => !isOtherFormula(spelling))?.row;
  }

  withFormula(text: string): SubstanceRow | undefined {
    const formula = uniqueFormula(text.normalize('NFKC').trim());
    if (!formula) return undefined;
    if (!this.byFormula) {
      this.byFormula = new Map();
      for (const row of this.rows) {
        const key = uniqueFormula(row.formula);
        if (key) this.byFormula.set(key, [...(this.byFormula.get(key) ?? []), row]);
      }
    }
    const rows = this.byFormula.get(formula);
    return rows?.length === 1 ? rows[0] : undefined;
  }

  /** Stereoisomers share a key, so fumaric acid must not find maleic acid. */
  withStructure(smiles: string): SubstanceRow | undefined {
    this.byStructure ??= new Map(
      this.rows.flatMap((row) => (row.smiles ? [[structureKey(row.smiles), row]] : [])),
    );
    const key = structureKey(smiles);
    const row = key === undefined ? undefined : this.byStructure.get(key);
    return /^\w{14}-(?!UHFFFAOY)/.test(row?.inchikey ?? '') ? undefined : row;
  }

  private remove(row: SubstanceRow): void {
    this.rows.splice(this.rows.indexOf(row), 1);
    for (const [key, entries] of this.byName)
      this.byName.set(
        key,
        entries.filter((entry) => entry.row !== row),
      );
  }
}
