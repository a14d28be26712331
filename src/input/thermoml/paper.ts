import type { Dataset } from '../../chemistry/dataset.js';
import type { SubstanceTable } from '../../chemistry/substance-table.js';
import type { Substance } from '../../chemistry/substance.js';
import { childrenOf, findIn, textIn, type XmlElement } from './element.js';

/** Where the data come from. Each edition is a source of its own, so that none borrows pure values from another. */
export function citationOf(root: XmlElement, paper: string): Pick<Dataset, 'source' | 'doi' | 'edition'> {
  const citation = childrenOf(root, 'Citation').at(0);
  const field = (name: string): string | undefined => childrenOf(citation, name).at(0)?.text || undefined;
  const [doi, edition, year] = [field('sDOI'), field('dateCit'), field('yrPubYr')];
  const surname = field('sAuthor')?.split(',')[0];
  const authors = surname && childrenOf(citation, 'sAuthor').length > 1 ? `${surname} et al.` : surname;
  const volume = [field('sPubName'), field('sVol')].filter(Boolean).join(' ');
  const reference = [authors, volume, field('sPage')].filter(Boolean).join(', ');
  const source = [
    reference && year ? `${reference} (${year})` : reference,
    doi ? `doi:${doi}` : paper,
    edition && `edition ${edition}`,
  ];
  return { source: source.filter(Boolean).join(', '), ...(doi && { doi }), ...(edition && { edition }) };
}

/** How a component, variable or solvent points to its compound. */
export function compoundKey(element: XmlElement | undefined): string | undefined {
  const name = ['nOrgNum', 'nCASRNum', 'nCompIndex'].find((tag) => textIn(element, tag));
  return name && `${name} ${textIn(element, name)}`;
}

/** Looks compounds up by their key, resolving only those that are asked for. */
export function compoundsOf(root: XmlElement, table: SubstanceTable): (key: string) => Substance | undefined {
  const compounds = new Map<string, XmlElement>();
  for (const compound of childrenOf(root, 'Compound')) {
    const own = [
      ...childrenOf(compound, 'nCompIndex'),
      ...(childrenOf(compound, 'RegNum').at(0)?.children ?? []),
    ];
    for (const { name, text } of own) compounds.set(`${name} ${text}`, compound);
  }
  const resolved = new Map<XmlElement, Substance>();
  return (key) => {
    const compound = compounds.get(key);
    if (compound && !resolved.has(compound)) resolved.set(compound, resolve(compound, table));
    return compound && resolved.get(compound);
  };
}

function resolve(compound: XmlElement, table: SubstanceTable): Substance {
  const names = ['sCommonName', 'sIUPACName', 'sCASName'].flatMap((tag) => childrenOf(compound, tag));
  const identity = {
    names: names.map(({ text }) => text).filter(Boolean),
    cas: textIn(childrenOf(compound, 'RegNum').at(0), 'nCASRNum')?.replace(/^(\d+)(\d\d)(\d)$/, '$1-$2-$3'),
    inchiKey: textIn(compound, 'sStandardInChIKey'),
  };
  // A polymer's formula and InChI are those of its repeating unit.
  if (findIn(compound, 'polymer')) return table.resolve(identity);
  return table.resolve({
    ...identity,
    formula: textIn(compound, 'sFormulaMolec'),
    inchi: textIn(compound, 'sStandardInChI'),
    smiles: textIn(compound, 'sSmiles'),
  });
}
