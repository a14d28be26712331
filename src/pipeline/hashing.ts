import { createHash, hash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';

/** 132 bits of SHA-256. */
export function shortHash(text: string): string {
  return hash('sha256', text, 'base64url').slice(0, 22);
}

export function hashFile(path: string): string {
  const sha256 = createHash('sha256');
  const buffer = Buffer.allocUnsafe(1 << 20);
  const descriptor = openSync(path, 'r');
  try {
    for (let size; (size = readSync(descriptor, buffer)) > 0;) sha256.update(buffer.subarray(0, size));
  } finally {
    closeSync(descriptor);
  }
  return sha256.digest('hex');
}

export function hashIfFile(path: string): string | undefined {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ? hashFile(path) : undefined;
}
