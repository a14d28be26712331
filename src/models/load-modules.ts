// Loads users' model modules so that their hash covers every file that they import, as it was when it ran.
import { createHash, randomUUID } from 'node:crypto';
import { readFileSync, realpathSync } from 'node:fs';
import { createRequire, Module, register } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { messageOf, UsageError } from '../support/errors.js';
import { packageFile } from '../support/package-file.js';
import { compareText } from '../support/text.js';
import type { Model } from './model.js';
import { setUserModels } from './registry.js';
import { toModel, type UserModel, whyInvalid } from './user-models.js';

const QUERY_PARAMETER = 'menisca-loading';
const LOAD_ATTEMPTS = 5;

export interface HashedFile {
  path: string;
  sha256: string;
}

export interface ModelModule extends HashedFile {
  /** Of the module and its imports, wherever they lie. */
  codeHash: string;
  imports: HashedFile[];
  /** The ids of its models. */
  models: string[];
}

export interface HookData {
  /** Not Node's own type, which the users of the library's types may lack. */
  port: { postMessage(report: HookReport): void };
  parameter: string;
}

export type HookReport = { url: string; sha256: string } | { url: string; parent: string; specifier: string };

interface SourceFile extends HashedFile {
  /** The places, in the list of files, of those that this one imports. */
  imports: number[];
  /** Node read it unseen by the hooks, so its hash was taken afterwards. */
  isCommonJs: boolean;
}

const commonJsCache = createRequire(import.meta.url).cache;
const sha256Of = (data: string | Buffer): string => createHash('sha256').update(data).digest('hex');

let reports: MessagePort | undefined;
let registered: readonly ModelModule[] = [];
let lastLoading: Promise<unknown> = Promise.resolve();

function registerHooks(): MessagePort {
  const { port1, port2 } = new MessageChannel();
  const data: HookData = { port: port2, parameter: QUERY_PARAMETER };
  register(pathToFileURL(packageFile('dist/module-hooks.js')), { data, transferList: [port2] });
  return port1;
}

/** Imports a module, and notes who calls `require` meanwhile: the hooks do not see that, nor `createRequire`. */
async function importWatched(url: string): Promise<{ exported: unknown; requirers: Set<Module> }> {
  const requirers = new Set<Module>();
  const original = Reflect.get(Module.prototype, 'require');
  Module.prototype.require = function (this: Module, id: string): unknown {
    requirers.add(this);
    return original.call(this, id);
  };
  try {
    return { exported: ((await import(url)) as { default?: unknown }).default, requirers };
  } finally {
    Module.prototype.require = original;
  }
}

/** The module first, then its imports, in an order that depends neither on timing nor on where they lie. */
function sourceFilesOf(entry: string, port: MessagePort, requirers: Set<Module>): SourceFile[] {
  const hashes = new Map<string, string>();
  const edges = new Map<string, [specifier: string, url: string][]>();
  for (let next; (next = receiveMessageOnPort(port));) {
    const report = next.message as HookReport;
    if ('sha256' in report) hashes.set(report.url, report.sha256);
    else edges.set(report.parent, [...(edges.get(report.parent) ?? []), [report.specifier, report.url]]);
  }
  const places = new Map([[entry, 0]]);
  const placeOf = (url: string): number => places.get(url) ?? places.set(url, places.size).size - 1;
  const files: SourceFile[] = [];
  for (const url of places.keys()) {
    const path = fileURLToPath(url);
    const sha256 = hashes.get(url);
    const imported = (edges.get(url) ?? []).sort(([a], [b]) => compareText(a, b)).map(([, child]) => child);
    const owners = sha256
      ? [...requirers].filter(({ filename }) => filename === path)
      : [commonJsCache[path]];
    const required = owners.flatMap((owner) => owner?.children ?? []);
    const imports = [...imported, ...required.map(({ filename }) => pathToFileURL(filename).href)].map(
      placeOf,
    );
    files.push({ path, sha256: sha256 ?? sha256Of(readFileSync(path)), imports, isCommonJs: !sha256 });
  }
  return files;
}

/** CommonJS files may come from Node's cache, or be saved meanwhile. So they are loaded again, between equal hashes. */
async function importAfresh(path: string): Promise<{ exported: unknown; files: SourceFile[] }> {
  const port = (reports ??= registerHooks());
  let before: SourceFile[] = [];
  for (let attempt = 0; attempt < LOAD_ATTEMPTS; attempt++) {
    // A native add-on cannot be loaded twice.
    for (const file of before)
      if (file.isCommonJs && !file.path.endsWith('.node')) delete commonJsCache[file.path];
    const url = `${pathToFileURL(realpathSync(path)).href}?${QUERY_PARAMETER}=${randomUUID()}`;
    const { exported, requirers } = await importWatched(url);
    const files = sourceFilesOf(url, port, requirers);
    if (files.every(({ isCommonJs }) => !isCommonJs) || JSON.stringify(files) === JSON.stringify(before))
      return { exported, files };
    before = files;
  }
  throw new Error('its files kept changing while they were read');
}

function modelsIn(exported: unknown, codeHash: string): Model[] {
  return ([exported].flat() as (UserModel | undefined)[]).map((user) => {
    const fault = whyInvalid(user);
    if (fault || !user) throw new Error(fault);
    return toModel(user, codeHash);
  });
}

async function loadModule(path: string, models: Model[]): Promise<ModelModule> {
  const { exported, files } = await importAfresh(path);
  const [{ sha256 }, ...imports] = files;
  const graph = files.map((file) => [file.sha256, file.imports]);
  const codeHash = (imports.length > 0 ? sha256Of(JSON.stringify(graph)) : sha256).slice(0, 16);
  const own = modelsIn(exported, codeHash);
  const twin = models.find((other) => other.codeHash !== codeHash && own.some(({ id }) => id === other.id));
  if (twin) throw new Error(`another module also has a model "${twin.id}"`);
  models.push(...own);
  return {
    path,
    sha256,
    codeHash,
    imports: imports.map(({ path, sha256 }) => ({ path, sha256 })),
    models: own.map(({ id }) => id),
  };
}

async function loadAll(paths: readonly string[]): Promise<ModelModule[]> {
  const models: Model[] = [];
  const modules: ModelModule[] = [];
  for (const path of paths) {
    try {
      modules.push(await loadModule(path, models));
    } catch (error) {
      throw new UsageError(`${path}: cannot load the model module: ${messageOf(error)}`);
    }
  }
  setUserModels(models);
  return (registered = modules);
}

/** Registers the models of users' modules, as they are now on this machine's own disk. */
export function loadUserModels(paths: readonly string[]): Promise<ModelModule[]> {
  // One at a time, since all share the hooks' reports.
  const loading = lastLoading.then(() => loadAll(paths));
  lastLoading = loading.catch(() => undefined);
  return loading;
}

/**
 * For a new thread, which has nothing cached: registers modules that its parent has loaded and hashed. That spares it
 * the hooks, which take a thread of their own.
 */
export async function adoptModules(modules: readonly ModelModule[]): Promise<void> {
  const isCurrent = (): boolean => !modules.some(isEdited);
  if (isCurrent()) {
    const models: Model[] = [];
    for (const { path, codeHash } of modules) {
      const { default: exported } = (await import(pathToFileURL(path).href)) as { default?: unknown };
      models.push(...modelsIn(exported, codeHash));
    }
    if (isCurrent()) return setUserModels(models);
  }
  await loadUserModels(modules.map(({ path }) => path));
}

/** The modules whose models are in the registry. */
export const registeredModules = (): readonly ModelModule[] => registered;

/** Whether any of a module's files is gone, or no longer as it was loaded. */
export function isEdited(module: ModelModule): boolean {
  try {
    return [module, ...module.imports].some(({ path, sha256 }) => sha256Of(readFileSync(path)) !== sha256);
  } catch {
    return true;
  }
}
