import { memoise } from '../../support/collections.js';

/** Lower case without accents or underscores, letter for letter, so that positions match the original. */
export const fold = memoise((text) =>
  text.replace(/[^ -@[-^`-~]/g, (letter) => {
    const bare = letter === '_' ? ' ' : letter.normalize('NFD')[0].toLowerCase()[0];
    return { ł: 'l', ø: 'o', ı: 'i', ς: 'σ' }[bare] ?? bare;
  }),
);

/** Any of these alternatives as a whole word, in folded text. A space in them may also be a dot, a dash or nothing. */
function words(...alternatives: string[]): RegExp {
  const pattern = alternatives.join('|').replaceAll(' ', '[ .-]{0,2}');
  return new RegExp(`(?<![a-zα-ωа-я])(?:${pattern})(?![a-zα-ωа-я])`);
}

const whole = (...alternatives: string[]): RegExp => new RegExp(`^(?:${alternatives.join('|')})$`, 'i');

export const SIGMA = words(
  '(surface|surf|interfacial) ten(sion|s)?s?|tension (superficielle|superficial|de surface|interfaciale)',
  '(ober|grenz)fla?e?chen spannung|tensione superficiale|tensao superficial|tensiune superficiala',
  'oppervlakte spanning|ytspanning|overf?lade? sp.nding|overflatespenning|pintajannitys|yuzey gerilimi',
  'napiecie( powierzchniowe)?|povrchove nap[ae]tie?|feluleti feszultseg',
  'поверхностное натяжение|επιφανειακη ταση|表面张力|表面張力|sigma|gamma|σ|γ|sft|ift|ofs|tension',
);
/** This names σ only at the start of a header, as in `ST 1` and `ST(exp)`. */
export const SIGMA_SHORT = /^s\.?t\.?(?![a-z])/;
/** In mN/m, but not the surface tension. */
export const SIGMA_RELATIVE = words(
  'δ ?[σγ]|d ?(sigma|gamma|[σγ])|delta|π|pi|pressure|excess|deviation|diff(erence)?|residuals?|modulus',
  'elasticity|reduction|depression|lowering|increment|relative|ratio|change|[σγ]\\^?e',
);
export const NOT_MEASURED = words(
  'cal(c|cd|culated)?|fit(ted)?|lit(erature)?|ref(erence)?|pred(icted)?|model(l?ed)?|theor(y|etical)?',
  'ideal|smoothed|min|max|cmc|water|h2o|solvent|pure|^0$|berechnet',
);
export const MEASURED = words('exp(t|tl|erimental)?|meas(ured)?|obs(erved)?|eq(uilibrium)?|gemessen');
export const AVERAGE = words('mean|average|avg|ave?|median|mittel(wert)?|moyenne|media|promedio');
export const REPLICATE = words(
  'rep(licate|eat|etition)?|run|trial|try|test|reading|measurement|messung|mesure|essai|drop|no',
);
export const METHOD = words(
  '(du nou?e?y )?ring|du nou?e?y|wilhelmy( plate)?|plate|platte|(pendant|pendent|sessile|spinning) drop|pendant',
  'drop( (volume|weight|shape))?|(max(imum|imal)? )?bubble( pressure)?|capillary( rise)?|stalagmomet\\w+',
);
export const UNCERTAINTY = words(
  'uncert(ainty)?|unc|(std?|standard) (dev(iation)?|err(or)?)|std|s d|sdv|sem?|err(or)?|^u|stabw',
  'standardabweichung|fehler|ecart type|incertitude|errore|incertidumbre|\\+/?-',
);
export const TEMPERATURE = words(
  'temp(erature?|eratura|eratuur|erasyon)?|teplota|lampotila|homerseklet|sicaklık|температура|温度',
);
export const TIME = words('time|age|zeit|temps|tiempo|czas|oberfla?e?chenalter|t? life( time)?|elapsed');
export const DENSITY = words('density|dens|rho|ρ|dichte|densite|densidad|densita|masse volumique|gestosc');
export const ACTIVITY_COEFFICIENT = words('(mean )?(ionic )?act(ivity)? coef(f|ficient)?');
export const ACTIVITY = words('activity|aktivita?e?t|activite');
export const SHARE = words('alpha|α|share|mixing ratio');
/** Other quantities that a grid of bare numbers may hold. */
export const OTHER_PROPERTY = words(
  'viscosit\\w+|densit\\w+|conductivit\\w+|angles?|refractive|pressures?|force',
);
/** Headers of numbers that are neither a composition nor σ. */
export const OTHER_QUANTITY = words(
  OTHER_PROPERTY.source,
  '\\w*(pressure|viscosity|density|velocity|energy|enthalpy|capacity|weight(?<=mol\\w* weight))|^p$|ph|^f$|freq\\w*|speed|rate',
  'mw|mol(ar|ecular)? (mass|weight|wt|volume)|area|radius|diameter|length|height|depth|size|humidity|voltage|current',
  'date|year|day|timestamp|id|index|idx|n[or]|num(ber)?|count|step|cycle|frame|row|point|unnamed|bond|p?cmc|p?c20|η|θ|mu|eta',
);
/** A column under such a header tells how or when a row was measured, and not what. */
export const ABOUT_MEASUREMENT = words(
  REPLICATE.source,
  'point|well|operator|analyst|who|by|user|date|datum|time(stamp)?|comments?|notes?|remarks?|bemerkung|flag|status|quality|instrument|unit',
);
/** A column under such a header tells substances apart, even by numbers. */
export const ABOUT_SUBSTANCE = words(
  '(compound|substance|solute|solvent|surfactant|molecule|mol|mixture|system|component) (id|no|number|code|index)|cid|cas',
);
export const PURE_LIQUID = whole(
  '(pure |ionic )?(liquid|fluid|il|compound|substance|chemical|component|molecule)s?( name)?',
);
/** Measured like a concentration, but not the solution's composition. */
export const NOT_COMPOSITION = words(
  'cmc|critical|stock|ionic strength|solubility|purity|humidity|surface|vapou?r|micell\\w+|limit|lod',
);

/** `any` is a concentration whose unit has to tell its basis. */
export type AmountKind = 'x' | 'w' | 'volume' | 'molality' | 'molarity' | 'any';

export const AMOUNTS: [AmountKind, RegExp][] = [
  [
    'x',
    words(
      'mol(e|ar)? frac(tion)?|amount fraction|molenbruch|stoffmengenanteil|fraction molaire|fraccion molar',
      'frazione molare|fracao molar|ulamek molowy|molfractie|мольная доля',
    ),
  ],
  [
    'w',
    words(
      '(mass|weight|wt) frac(tion)?|massen(bruch|anteil)|fraction massique|fraccion (masica|en masa)',
      'frazione (in massa|massica)|fracao massica|ulamek (masowy|wagowy)|massafractie|массовая доля',
    ),
  ],
  ['volume', words('vol(ume)? frac(tion)?|volumenanteil|fraction volumique')],
  ['molality', words('molal conc(entration)?|molalit(y|ae?t|e|a|eit)|molalidade?')],
  ['molarity', words('molar conc(entration)?|molarit(y|ae?t|e|a|eit)|molaridade?')],
  [
    'any',
    words(
      '(mass )?conc(n|entr|entrations?|entracion|entrazione|entracao|entratie)?|konz(entration)?|koncentra\\w+',
      'stezenie|pitoisuus|derisim|концентрация|συγκεντρωση|浓度|濃度|content|composition|gehalt',
    ),
  ],
];
export const AMOUNT_SYMBOLS = new Map<string, AmountKind>([
  ['x', 'x'],
  ['χ', 'x'],
  ['w', 'w'],
  ['ω', 'w'],
  ['φ', 'volume'],
  ['m', 'molality'],
  ['c', 'any'],
]);
/** Words around a solute's name that are not part of it. */
export const FILLER = whole(
  'of|the|de|di|du|von|in|bulk|total|tot|final|overall|initial|nominal|solute|surfactant|solution',
  'aq|aqueous|sample|value|exp|s|i|molar|log',
);

/** Words that stand for the solute where a table has only one. */
export const KIND_OF_SOLUTE = whole(
  'salt|salinity|electrolyte|alcohol|acid|polymer|protein|organic|additive|tensid',
);

export const LABELS = {
  dataset: whole('data ?set( ?(id|name))?'),
  source: whole('source|reference|ref\\.?|citation|paper|quelle'),
  doi: whole('doi'),
  method: whole('method|technique|methode'),
  solvent: whole(
    'solvent( ?name)?|solvant|solvente|disolvente|lo?e?sungsmittel|rozpuszczalnik|oplosmiddel|diluent|base (fluid|liquid)',
  ),
  smiles: whole(
    '((solute|surfactant|solvent|compound|component|comp|mol|canonical|isomeric) ?)?smiles?( (solute|solvent|compound|component|comp))?',
  ),
  solute: whole(
    '(solute|surfactant|salt|compound|substance|chemical|component|electrolyte)s?( ?name)?',
    'soluto|substanz|stoff|tensid|salz|sustancia|sostanza|substancja',
  ),
  /** It names a series, and perhaps its solute. */
  series: whole(
    '(sample|solution|system|mixture|series|probe|echantillon|muestra)( ?(name|id))?|name|label|id',
  ),
};
/** With a number, these name a component of the mixture. */
export const COMPONENT = whole('(comp|cmp|liquid|solvent|species|molecule|mol)( ?name)?|name');
export type Label = keyof typeof LABELS;

export const SUMMARY = whole(
  '(mean|average|avg|median|total|sum|summe|mittelwert|moyenne|min|max|minimum|maximum|std|stdev|sd|count|cmc)\\.?:?',
  '(grand |sub ?)total|standard deviation|std\\.? ?dev\\.?',
);

const TERMS = [SIGMA, TEMPERATURE, ...AMOUNTS.map(([, pattern]) => pattern)].map(
  (term) => new RegExp(term, 'g'),
);

export function countKnownTerms(text: string): number {
  // A wrong code page scatters Greek letters among other signs.
  const folded = fold(text.replace(/[σΣγΓ](?=[^\s!-~])|(?<=[^\s!-~])[σΣγΓ]/g, '?'));
  const symbols = text.match(/°[CF]|℃|[µμ](M|mol|g|L)|m[²³]|\d ?± ?\d/g) ?? [];
  return TERMS.reduce((count, term) => count + (folded.match(term)?.length ?? 0), symbols.length);
}

/** The text with underscores for the spaces inside terms such as "surface tension". */
export function joinTerms(text: string): string {
  const letters = text.split('');
  const folded = fold(text);
  for (const { 0: term, index } of TERMS.flatMap((pattern) => [...folded.matchAll(pattern)])) {
    for (let i = index; i < index + term.length; i++) if (letters[i] === ' ') letters[i] = '_';
  }
  return letters.join('');
}
