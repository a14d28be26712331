import { printable } from '../../support/text.js';
import { FONT_SIZE } from './series.js';

const NAMESPACE = 'http://www.w3.org/2000/svg';
const SCRIPTS = /([⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+|[₀-₉]+)/u;
const SCRIPT_SCALE = 0.75;

/** Where a figure is drawn: the browser's document or linkedom's, and the width in pixels. */
export interface Canvas {
  document: Document;
  width: number;
}

type Attributes = Record<string, string | number | undefined>;

export function svgElement(
  document: Document,
  name: string,
  attributes: Attributes,
  ...children: (Node | string)[]
): SVGElement {
  const element = document.createElementNS(NAMESPACE, name);
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(key, String(value));
  }
  // XML cannot hold control characters.
  element.append(...children.map((child) => (typeof child === 'string' ? printable(child) : child)));
  return element;
}

/** An upper estimate for Helvetica, since only a browser can measure text. */
export function textWidth(text: string, size = FONT_SIZE): number {
  let ems = 0;
  for (const character of text) {
    if (/[ijlft.,:;()[\]' ]/.test(character)) ems += 0.3;
    else if (/[mwMW%]/.test(character) || character > '\u2e7f') ems += 0.95;
    else ems += /[A-Z]/.test(character) ? 0.7 : 0.56;
  }
  return ems * size;
}

export function shortened(text: string, width: number): string {
  const whole = printable(text);
  if (textWidth(whole) <= width) return whole;
  const characters = [...whole].slice(0, width / 3);
  while (characters.length > 1 && textWidth(`${characters.join('')}…`) > width) characters.pop();
  return `${characters.join('')}…`;
}

/** Sets Unicode's raised and lowered digits as shifted ordinary ones, which every font has. */
export function typesetScripts(document: Document, text: Element): void {
  for (const node of [...text.childNodes]) {
    const pieces = (node.textContent ?? '').split(SCRIPTS);
    if (node.nodeType !== node.TEXT_NODE || pieces.length === 1) continue;
    let shift = 0;
    const spans = pieces.map((piece, i) => {
      if (i % 2 === 0) return svgElement(document, 'tspan', { dy: -shift || undefined }, piece || '\u200b');
      shift = /[₀-₉]/.test(piece) ? 3 : -4.5;
      const attributes = { dy: shift, 'font-size': SCRIPT_SCALE * FONT_SIZE };
      return svgElement(document, 'tspan', attributes, piece.normalize('NFKD'));
    });
    node.replaceWith(...spans);
  }
}

const escapeXml = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function markup(node: Node): string {
  if (node.nodeType === node.TEXT_NODE) return escapeXml(node.textContent ?? '');
  const { localName, attributes, childNodes } = node as Element;
  const pairs = [...attributes].map(({ name, value }) => ` ${name}="${escapeXml(value)}"`);
  return `<${localName}${pairs.join('')}>${[...childNodes].map(markup).join('')}</${localName}>`;
}

/** A figure as a file. linkedom writes HTML, whose entities an SVG reader refuses. */
export function svgFileText(figure: Element): string {
  const text = markup(figure).replace('<svg', `<svg xmlns="${NAMESPACE}"`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${text}\n`;
}
