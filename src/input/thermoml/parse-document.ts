import { StringDecoder } from 'node:string_decoder';
import { SaxesParser } from 'saxes';
import { megabytes, LIMITS } from '../limits.js';
import { Refusal, quoted } from '../refusal.js';
import { childrenOf, textIn, type XmlElement } from './element.js';

const MAX_DOCUMENT_BYTES = 256 << 20;
/** Enough to hold the XML declaration. */
const HEAD_BYTES = 200;

type Decoder = Pick<StringDecoder, 'end'> & { write(bytes: Uint8Array): string };

function encodingOf(head: Buffer): string {
  const mark = head.toString('hex', 0, 2);
  if (mark === 'fffe' || mark === '3c00') return 'utf-16le';
  if (mark === 'feff' || mark === '003c') return 'utf-16be';
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(head.toString('latin1', 0, HEAD_BYTES))?.[1];
  // Text that is legible here is not UTF-16, whatever it declares.
  return declared === undefined || /^utf/i.test(declared) ? 'utf-8' : declared;
}

function decoderFor(head: Buffer): Decoder {
  const encoding = encodingOf(head);
  // Several times as fast as TextDecoder on a stream.
  if (encoding === 'utf-8') return new StringDecoder('utf8');
  try {
    const decoder = new TextDecoder(encoding);
    return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
  } catch {
    throw new Refusal(`The encoding "${encoding}" is unknown. Save the file as UTF-8.`, 1);
  }
}

/** A document's text piece by piece, in the encoding that it shows or declares. */
async function* xmlText(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let head = Buffer.alloc(0);
  let decoder: Decoder | undefined;
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MAX_DOCUMENT_BYTES) {
      throw new Refusal(`The document is larger than the limit of ${megabytes(MAX_DOCUMENT_BYTES)}.`);
    }
    if (decoder) {
      yield decoder.write(chunk);
      continue;
    }
    head = Buffer.concat([head, chunk]);
    if (head.length < HEAD_BYTES) continue;
    decoder = decoderFor(head);
    yield decoder.write(head).trimStart();
  }
  yield decoder ? decoder.end() : decoderFor(head).write(head).trimStart();
}

export const SURFACE_TENSION = 'Surface tension liquid-gas, N/m';
export const MAX_DEPTH = 64;
const MAX_KEPT_ELEMENTS = 2_000_000;
/** A longer document is parsed without waiting to see whether it holds a surface tension. */
const MAX_HELD_CHARACTERS = 16 << 20;

const BLOCK = 'PureOrMixtureData';
const KEPT = ['Citation', 'Compound', BLOCK];
/** Part of the property's name. A declaration could hide it in an entity. */
const WORTH_PARSING = /liquid-gas|<!DOCTYPE/;

/** Some other kind of XML. */
export class NotThermoml extends Refusal {}

export const surfaceTensionsIn = (block: XmlElement): XmlElement[] =>
  childrenOf(block, 'Property').filter((p) => textIn(p, 'ePropName') === SURFACE_TENSION);

/** Builds the citation, the compounds and the data blocks. Blocks of other properties lose their values. */
function treeBuilder(root: XmlElement): SaxesParser {
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  let [depth, kept, isOtherProperty] = [0, 0, false];
  const refuse = (cause: string): never => {
    throw new Refusal(cause, parser.line);
  };
  const isWanted = (name: string): boolean => {
    if (depth === 2) isOtherProperty = false;
    const isFirstValue = depth === 3 && name === 'NumValues' && open[1].children.at(-1)?.name !== name;
    if (isFirstValue) isOtherProperty ||= surfaceTensionsIn(open[1]).length === 0;
    return depth === 2 ? KEPT.includes(name) : !isOtherProperty && !name.endsWith('Digits');
  };

  parser.on('opentag', (tag) => {
    if (++depth > MAX_DEPTH) refuse(`The XML is nested deeper than the limit of ${MAX_DEPTH} levels.`);
    if (depth > open.length + 1) return;
    const name = tag.name.slice(tag.name.indexOf(':') + 1);
    if (depth === 1 && name !== 'DataReport') {
      throw new NotThermoml(`Not ThermoML: the root element is ${quoted(name)}, not "DataReport".`);
    }
    if (!isWanted(name)) return;
    if (++kept > MAX_KEPT_ELEMENTS)
      refuse(`The document has more than the limit of ${MAX_KEPT_ELEMENTS} elements.`);
    const element = depth === 1 ? root : { name, line: parser.line, text: '', children: [] };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  const addText = (text: string): void => {
    const element = open.at(-1);
    if (depth === open.length && element?.children.length === 0) element.text += text;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => {
    const element = depth-- === open.length ? open.pop() : undefined;
    if (element) element.text = tidyText(element);
  });
  parser.on('doctype', (text) => {
    if (text.includes('<!ENTITY')) refuse('The document declares XML entities, which are never expanded.');
  });
  parser.on('error', ({ message }) =>
    refuse(`The XML is damaged or cut short: ${message.replace(/^[\d:]+ /, '').slice(0, 200)}`),
  );
  return parser;
}

function tidyText({ text, children }: XmlElement): string {
  if (children.length > 0) return '';
  // The copy lets go of the chunk that the text was cut from, which a result would otherwise keep alive.
  const short = text.trim().slice(0, 4 * LIMITS.labelCharacters);
  return short.length < 13 ? short : short.split(/\s+/).join(' ').concat(' ').slice(0, -1);
}

/** Parses as the text arrives. A whole document that names no surface tension is not parsed, and comes back empty. */
export async function parseDocument(chunks: AsyncIterable<Uint8Array>): Promise<XmlElement> {
  const root: XmlElement = { name: 'DataReport', line: 1, text: '', children: [] };
  const parser = treeBuilder(root);
  let held: string[] | undefined = [];
  let [length, tail] = [0, ''];
  for await (const text of xmlText(chunks)) {
    if (held) {
      length += text.length;
      if (
        length < MAX_HELD_CHARACTERS &&
        !WORTH_PARSING.test(tail + text.slice(0, 20)) &&
        !WORTH_PARSING.test(text)
      ) {
        held.push(text);
        tail = (tail + text.slice(-200)).slice(-200);
        continue;
      }
      for (const piece of held) parser.write(piece);
      held = undefined;
    }
    parser.write(text);
  }
  if (held && /<\/(\w+:)?DataReport>\s*$/.test(tail)) return root;
  for (const piece of held ?? []) parser.write(piece);
  parser.close();
  return root;
}
