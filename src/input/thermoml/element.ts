/** An XML element without attributes or namespace, which carry no data in ThermoML. */
export interface XmlElement {
  name: string;
  /** JSON has none. */
  line?: number;
  text: string;
  children: XmlElement[];
}

export function childrenOf(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => child.name === name) ?? [];
}

/** The first element of this name at any depth. */
export function findIn(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  for (const child of parent?.children ?? []) {
    const found = child.name === name ? child : findIn(child, name);
    if (found) return found;
  }
  return undefined;
}

export function textIn(parent: XmlElement | undefined, name: string): string | undefined {
  return findIn(parent, name)?.text || undefined;
}

/** Undefined where the element is missing, NaN where it holds no decimal number. */
export function numberIn(parent: XmlElement | undefined, name: string): number | undefined {
  const text = findIn(parent, name)?.text;
  if (text === undefined) return undefined;
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
}
