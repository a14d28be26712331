import { parse } from 'csv-parse/sync';
import { createReadStream, readFileSync } from 'node:fs';
import { createGunzip, gunzipSync } from 'node:zlib';
import { beforeAll, expect, it } from 'vitest';
import { loadSubstanceTable } from '../../../src/chemistry/substance-table.js';
import { readThermomlArchive } from '../../../src/input/thermoml/read-archive.js';
import { groupBy } from '../../../src/support/collections.js';
import { corpusFile, describeCorpus } from '../../support/corpus.js';

describeCorpus('the ThermoML archive', () => {
  const table = loadSubstanceTable();
  /** Each substance's first name in the archive, which is how the reference calls it. */
  const archiveNames = new Map();
  const neutralMolecules = new Map();
  let datasets, problems, pure, reference;

  beforeAll(async () => {
    const resolve = (identity) => {
      const substance = table.resolve(identity);
      archiveNames.set(identity.names[0], substance.name);
      if (/^InChI=1S\/C[H\d][^./]*\//.test(identity.inchi)) neutralMolecules.set(identity.inchi, substance);
      return substance;
    };
    const tar = createReadStream(corpusFile('thermoml.tar.gz')).pipe(createGunzip({ chunkSize: 1 << 18 }));
    const readings = await readThermomlArchive(tar, 'archive', { ...table, resolve });
    [datasets, problems, pure] = ['datasets', 'problems', 'pure'].map((key) =>
      readings.flatMap((r) => r[key]),
    );
    reference = parse(gunzipSync(readFileSync(corpusFile('thermoml-points.csv.gz'))), { columns: true });
  }, 120_000);

  const blockOf = (row) => `${row.file.replace(/\.xml$/, '')}#${row.block}`;
  // Editions of the atomic weights differ by up to this much (zinc: 65.38 and 65.409).
  const near = (a, b) => Math.abs(a - b) <= 5e-4 * Math.min(b, 1 - b) + 1e-9;
  const isListed = (row) =>
    problems.some(
      ({ file, place }) => file === `archive/thermoml/${row.file}` && place === `block ${row.block}`,
    );

  /** The reference rows that no point matches. Each point is used once. */
  function unmatched(rows, isSame) {
    const blocks = groupBy(datasets, ({ id }) => id.split('@')[0]);
    const used = new Set();
    return rows.filter((row) => {
      for (const dataset of blocks.get(blockOf(row)) ?? []) {
        const point = dataset.points.find(
          (p) => Math.abs(p.sigma - row.sigma_mN_m) < 1e-6 && !used.has(p) && isSame(row, dataset, p),
        );
        if (point && used.add(point)) return false;
      }
      return true;
    });
  }

  function hasSameState(row, { components, temperatureK, warnings }, { x, uncertainty }) {
    const all = [1 - x.reduce((a, b) => a + b), ...x];
    const isSame = ({ name }, i) =>
      [1, 2, 3].some((k) => archiveNames.get(row[`component_${k}`]) === name && near(all[i], +row[`x_${k}`]));
    const reach = warnings.some((text) => text.includes('drifts')) ? 2 : 0.5;
    const isSameUncertainty = !row.u_mN_m || Math.abs(2 * uncertainty - row.u_mN_m) < 1e-6;
    return components.every(isSame) && Math.abs(temperatureK - row.T_K) <= reach && isSameUncertainty;
  }

  it('agrees with an independent reader on composition, temperature, value and uncertainty', () => {
    const rows = reference.filter((row) => row.flags === '' && row.basis !== 'pure');
    const missing = unmatched(rows, hasSameState);
    console.log(`${rows.length - missing.length} of ${rows.length} unflagged mixture points agree`);
    expect(missing.length / rows.length).toBeLessThan(0.005);
    expect(missing.filter((row) => !isListed(row))).toEqual([]);
  });

  it('reads or lists every flagged point, and reads none that is out of scope', () => {
    const flagged = reference.filter((row) => row.flags !== '' && row.basis !== 'pure');
    const missing = new Set(unmatched(flagged, () => true));
    const isUsable = (row) => ['needs_density', 'no_temperature'].includes(row.flags);
    expect(flagged.filter((row) => missing.has(row) === isUsable(row))).toEqual([]);
    expect([...missing].filter((row) => !isListed(row))).toEqual([]);
    expect(problems.filter(({ severity }) => severity !== 'skipped')).toEqual([]);
  });

  it('keeps the pure liquids', () => {
    const key = (name, temperature, sigma) => [name, +temperature, (+sigma).toFixed(5)].join();
    const kept = new Set(
      pure.map(({ substance, temperatureK, sigma }) => key(substance.name, temperatureK, sigma)),
    );
    const rows = reference.filter((row) => row.basis === 'pure');
    expect(
      rows.filter((row) => !kept.has(key(archiveNames.get(row.component_1), row.T_K, row.sigma_mN_m))),
    ).toEqual([]);
  });

  it('gives the ids and solvents of the reference isotherms, each id once', () => {
    const byId = new Map(datasets.map((dataset) => [dataset.id, dataset]));
    expect(byId.size).toBe(datasets.length);
    const isotherms = groupBy(
      parse(readFileSync(corpusFile('isotherms.csv')), { columns: true }),
      (row) => row.dataset,
    );
    for (const [id, rows] of isotherms) {
      expect(byId.get(id)?.points.length, id).toBe(rows.length);
      // Where only one pure liquid was measured, the reference takes that one, whatever its σ.
      if (rows.some((row) => +row.x === 1))
        expect(byId.get(id).components[0].name, id).toBe(archiveNames.get(rows[0].solvent));
    }
  });

  it('finds a structure for nearly all neutral organic molecules', () => {
    const found = [...neutralMolecules.values()].filter(({ smiles }) => smiles).length;
    console.log(`${found} of ${neutralMolecules.size} neutral organic molecules have a structure`);
    expect(found / neutralMolecules.size).toBeGreaterThan(0.98);
  });
});
