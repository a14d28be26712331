export const SUBSTANCE_CLASSES = [
  'water',
  'salt',
  'inorganic acid',
  'ionic liquid',
  'surfactant',
  'alcohol',
  'polyol',
  'sugar',
  'carboxylic acid',
  'amine',
  'amide',
  'ester',
  'ether',
  'ketone',
  'hydrocarbon',
  'halogenated',
  'other',
  'unknown',
] as const;

export type SubstanceClass = (typeof SUBSTANCE_CLASSES)[number];

export interface Ion {
  /** Written as `Na+`, `SO4--`, `NH4+`. */
  name: string;
  charge: number;
  count: number;
}

/** σ(T) of the pure liquid or, for a salt, of its supercooled melt. */
export interface TensionCorrelation {
  equation: string;
  coefficients: Record<string, number>;
  minK?: number;
  maxK?: number;
  /** A warning that goes with every value. */
  note?: string;
  source: string;
}

/** What is known of a component, as plain JSON. An unknown substance has only a name and the class `unknown`. */
export interface Substance {
  name: string;
  class: SubstanceClass;
  formula?: string;
  cas?: string;
  inchiKey?: string;
  smiles?: string;
  /** g/mol */
  molarMass?: number;
  /** cm³/mol, as a liquid near 298 K */
  molarVolume?: number;
  /** cm³/mol */
  criticalVolume?: number;
  criticalTemperatureK?: number;
  criticalPressureBar?: number;
  boilingPointK?: number;
  meltingPointK?: number;
  /** (mN/m)^¼ cm³/mol */
  parachor?: number;
  tension?: TensionCorrelation;
  /** The ions of one formula unit. Only electrolytes have them. */
  ions?: Ion[];
  /** Explicit AIOMFAC subgroups as `id:count id:count`. They take precedence over the SMILES. */
  groups?: string;
  /** Explicit original UNIFAC subgroups, written alike. */
  unifacGroups?: string;
  /** An acid's first dissociation constant, on the molality basis. */
  dissociationConstant?: number;
  /** Where each property comes from, by its name here. */
  sources?: Record<string, string>;
}

/** What a file says about a component's identity. */
export interface SubstanceIdentity {
  names: string[];
  formula?: string;
  cas?: string;
  inchi?: string;
  smiles?: string;
  inchiKey?: string;
}

export const identityOf = ({ inchiKey, name }: Substance): string => inchiKey ?? name.toLowerCase();
