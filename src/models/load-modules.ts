import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, UsageError } from '../support/errors.js';
import type { Model } from './model.js';
import { setUserModels } from './registry.js';
import { toModel, type UserModel, whyInvalid } from './user-models.js';

/** Registers the models of users' modules, read from this machine's own disk. */
export async function loadUserModels(paths: readonly string[]): Promise<void> {
  const loaded: Model[] = [];
  for (const path of paths) {
    try {
      const codeHash = createHash('sha256').update(readFileSync(path)).digest('hex').slice(0, 16);
      // The query makes a long-lived process read the module again once it has changed.
      const module = (await import(`${pathToFileURL(resolve(path)).href}?${codeHash}`)) as {
        default?: UserModel | UserModel[];
      };
      for (const user of [module.default].flat()) {
        const fault = whyInvalid(user);
        if (fault || !user) throw new Error(fault);
        const twin = loaded.find(({ id }) => id === user.id);
        if (twin && twin.codeHash !== codeHash)
          throw new Error(`another module also has a model "${user.id}"`);
        loaded.push(toModel(user, codeHash));
      }
    } catch (error) {
      throw new UsageError(`${path}: cannot load the model module: ${messageOf(error)}`);
    }
  }
  setUserModels(loaded);
}
