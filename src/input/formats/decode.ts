import { isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { countKnownTerms } from '../headings/vocabulary.js';
import { quoted, Refusal } from '../refusal.js';

/** Whole lines of a file. */
export interface TextPiece {
  text: string;
  isLast: boolean;
}

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

const PIECE_BYTES = 1 << 20;
const SAMPLE_BYTES = 1 << 14;
const MARKS: [hex: string, encoding: string][] = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];
/** The likeliest first. */
const CODE_PAGES = [1252, 1250, 1251, 1253, 1254]
  .map((page) => `windows-${page}`)
  .concat('gb18030', 'shift_jis', 'euc-kr', 'big5', 'macintosh', 'cp437');
const CONFIDENT = 60;

/** By its byte-order mark or, as a table is mostly ASCII, by where its zero bytes lie. */
function wideEncoding(sample: Buffer): string | undefined {
  const marked = MARKS.find(([hex]) => sample.toString('hex', 0, 4).startsWith(hex));
  if (marked || !sample.includes(0)) return marked?.[1];
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (zeros[1] > sample.length / 4 && zeros[0] < zeros[1] / 4) return 'utf-16le';
  return zeros[0] > sample.length / 4 && zeros[1] < zeros[0] / 4 ? 'utf-16be' : undefined;
}

/** Legacy text almost never holds valid sequences by chance, so a stray byte does not outweigh them. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const beyondAscii = bytes.toString('utf8', 0, SAMPLE_BYTES).replace(/[\s!-~]+/g, '');
  return beyondAscii.replaceAll('\ufffd', '').length > 0.75 * beyondAscii.length;
}

/** Statistics say little about a few accents among numbers, so the page that yields known terms wins. */
async function guessCodePage(sample: Buffer, decodeAs: (encoding: string) => string): Promise<string> {
  const { analyse } = await import('chardet');
  const scores = CODE_PAGES.map((page) => countKnownTerms(decodeAs(page)));
  const best = Math.max(...scores);
  const likely = CODE_PAGES.filter((_, i) => scores[i] === best);
  const detected = analyse(sample).find(({ confidence }) => confidence >= CONFIDENT);
  return likely.find((page) => page === detected?.name.toLowerCase()) ?? likely[0];
}

async function decoderFor(
  bytes: Buffer,
  stated: string | undefined,
): Promise<{ decoder: Decoder; guessed?: string }> {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const wide = wideEncoding(sample);
  if (!wide && (isUtf8(bytes) || (stated === undefined && isMostlyUtf8(bytes))))
    return { decoder: new StringDecoder('utf8') };
  const { default: iconv } = await import('iconv-lite');
  const known = wide ?? stated;
  if (known === undefined) {
    const guessed = await guessCodePage(sample, (page) => iconv.decode(sample, page));
    return { decoder: iconv.getDecoder(guessed), guessed };
  }
  const unknown = `${quoted(known)} is not a known encoding. Try --encoding windows-1252.`;
  if (!iconv.encodingExists(known)) throw new Refusal(unknown);
  return { decoder: iconv.getDecoder(known) };
}

/** Pieces of about equal size, so that each is long enough to show its layout. */
function* piecesOf(bytes: Buffer, decoder: Decoder): Generator<TextPiece> {
  const size = Math.ceil(bytes.length / Math.ceil(bytes.length / PIECE_BYTES));
  let begun = '';
  for (let start = 0, isLast = false; !isLast; start += size) {
    isLast = !(start + size < bytes.length);
    const text = decoder.write(bytes.subarray(start, start + size)) + (isLast ? (decoder.end() ?? '') : '');
    if (text.includes('\0')) throw new Refusal('The file is not text. Save it as CSV or .xlsx.');
    const end = isLast ? text.length : text.lastIndexOf('\n') + 1 || text.slice(0, -2).lastIndexOf('\r') + 1;
    if (end > 0 || isLast) {
      yield { text: (begun + text.slice(0, end)).replace(/^ï»¿|[\ufeff\u200b]/g, '').normalize(), isLast };
      begun = '';
    }
    begun += text.slice(end);
  }
}

/**
 * The file's text, without byte-order marks, invisible spaces and the padding that ends some DOS files.
 * `guessed` is the code page, where it had to be guessed.
 */
export async function decode(
  bytes: Buffer,
  encoding?: string,
): Promise<{ pieces: Iterable<TextPiece>; guessed?: string }> {
  let end = bytes.length;
  if (!wideEncoding(bytes.subarray(0, SAMPLE_BYTES)))
    while (end > 0 && [0, 26].includes(bytes[end - 1])) end--;
  const { decoder, guessed } = await decoderFor(bytes.subarray(0, end), encoding);
  return { pieces: piecesOf(bytes.subarray(0, end), decoder), guessed };
}
