import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { UnavailableError } from './errors.js';
import { packageFile } from './package-file.js';

/** Hashes of all that can change a result, a reading of a file, and a table or page. */
export interface Fingerprints {
  numerical: string;
  reading: string;
  reporting: string;
  /** Of how this Node rounds. It is part of `numerical` and `reading`. */
  arithmetic: string;
}

/** `dist/fingerprints.json`: hashes of Menisca's own code and tables, and the libraries that this code loads. */
export interface BuildInfo extends Omit<Fingerprints, 'arithmetic'> {
  libraries: Record<'numerical' | 'reading', string[]>;
}

interface Manifest {
  version: string;
  dependencies?: Record<string, string>;
}

const BUILD_FILE = 'dist/fingerprints.json';
const ARITHMETIC_SAMPLES = 512;

const readJson = <T>(path: string): T => JSON.parse(readFileSync(path, 'utf8')) as T;
const digest = (data: string | Float64Array): string =>
  createHash('sha256').update(data).digest('hex').slice(0, 16);

/**
 * JavaScript leaves the last digit of these functions to the engine, and versions of Node and processors do differ.
 * Trying them tells more than a version number: versions that agree can work together.
 */
function arithmeticFingerprint(): string {
  const { exp, expm1, log, log1p, log2, log10, cbrt, sin, cos, tan, acos, atan, sinh, cosh, tanh, asinh } =
    Math;
  const functions = [exp, expm1, log, log1p, log2, log10, cbrt, sin, cos, tan, atan, sinh, cosh, tanh, asinh];
  const values = new Float64Array(ARITHMETIC_SAMPLES * (functions.length + 6));
  let filled = 0;
  for (let i = 1; i <= ARITHMETIC_SAMPLES; i++) {
    const fraction = i / (ARITHMETIC_SAMPLES + 1);
    const x = 20 * fraction * fraction;
    for (const f of functions) values[filled++] = f(x);
    values.set(
      [Math.pow(fraction, x), x ** 2.5, 10 ** -x, acos(fraction), Math.hypot(x, 1), exp(-x)],
      filled,
    );
    filled += 6;
  }
  return digest(values);
}

/** The installed version of each library, and of all that it depends on. */
function installedVersions(names: readonly string[], from: string, seen = new Set<string>()): string[] {
  return names.flatMap((name) => {
    // Not every library exports its package.json, so it cannot be resolved as a module.
    const found = (createRequire(from).resolve.paths(`${name}/package.json`) ?? [])
      .map((folder) => join(folder, name, 'package.json'))
      .find(existsSync);
    const path = found && realpathSync(found);
    if (!path || seen.has(path)) return [];
    seen.add(path);
    const { version, dependencies = {} } = readJson<Manifest>(path);
    return [`${name}@${version}`, ...installedVersions(Object.keys(dependencies), path, seen)];
  });
}

function codeOnDisk(part: keyof BuildInfo['libraries']): string {
  const build = readJson<BuildInfo>(packageFile(BUILD_FILE));
  const versions = new Set(installedVersions(build.libraries[part], packageFile('package.json')));
  return [build[part], ...[...versions].sort()].join(' ');
}

let code: string | undefined;
let known: Fingerprints | undefined;

/** The numerical code and the versions of its libraries, as they were when this process started. */
export const numericalCode = (): string => (code ??= codeOnDisk('numerical'));

/** Throws if other code is installed now, which new threads and processes would load. */
export function requireInstalled(expected: string = numericalCode()): void {
  if (codeOnDisk('numerical') === expected) return;
  throw new UnavailableError(
    'Menisca or one of its libraries was replaced while this process ran. Restart it.',
  );
}

export function fingerprints(): Fingerprints {
  if (known) return known;
  const arithmetic = arithmeticFingerprint();
  return (known = {
    numerical: digest(`${numericalCode()} ${arithmetic}`),
    reading: digest(`${codeOnDisk('reading')} ${arithmetic}`),
    reporting: readJson<BuildInfo>(packageFile(BUILD_FILE)).reporting,
    arithmetic,
  });
}

export function version(): string {
  return readJson<Manifest>(packageFile('package.json')).version;
}
