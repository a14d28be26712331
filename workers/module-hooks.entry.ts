// Node's module hooks for users' model modules; src/models/load-modules.ts registers them. Other imports pass through.
import { createHash } from 'node:crypto';
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import type { HookData, HookReport } from '../src/models/load-modules.js';

let port: HookData['port'];
let parameter: string;

const report = (message: HookReport): void => port.postMessage(message);
const loadingOf = (url: string | undefined): string | null =>
  url?.startsWith('file:') ? new URL(url).searchParams.get(parameter) : null;

export const initialize: InitializeHook<HookData> = (data) => {
  ({ port, parameter } = data);
};

/** Hands a module's query on to the files that it imports, so that Node reads those afresh too. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  const resolved = await next(specifier, context);
  const { parentURL: parent = '' } = context;
  const loading = loadingOf(parent);
  if (loading === null || !resolved.url.startsWith('file:')) return resolved;
  const url = new URL(resolved.url);
  url.searchParams.set(parameter, loading);
  report({ parent, specifier, url: url.href });
  return { ...resolved, url: url.href };
};

/** Hashes the very source that Node goes on to run. Node reads CommonJS only later, by itself. */
export const load: LoadHook = async (url, context, next) => {
  const loaded = await next(url, context);
  const { source, format } = loaded;
  if (loadingOf(url) !== null && source && format !== 'commonjs') {
    const bytes = source instanceof ArrayBuffer ? new Uint8Array(source) : source;
    report({ url, sha256: createHash('sha256').update(bytes).digest('hex') });
  }
  return loaded;
};
