import { type ModelModule, registeredModules } from '../../models/load-modules.js';
import { resultsIn } from '../../report/result-files.js';
import { UsageError } from '../../support/errors.js';
import { FITS_FILE } from './output-folder.js';
import { readRunRecord } from './run-record.js';

/** Refuses a loaded model module other than the one that made a folder's fits: their parameters would not suit it. */
export function checkModulesOfRun(folder: string): void {
  const recorded = registeredModules().length > 0 ? readRunRecord(folder)?.modelModules : undefined;
  if (!recorded) return;
  const isRecorded = (module: ModelModule): boolean =>
    recorded.some(({ codeHash, sha256 }) =>
      codeHash ? codeHash === module.codeHash : sha256 === module.sha256,
    );
  const others = registeredModules().filter((module) => !isRecorded(module));
  if (others.length === 0) return;
  for (const { model } of resultsIn<{ model: string }>(folder, FITS_FILE)) {
    const module = others.find(({ models }) => models.includes(model));
    if (!module) continue;
    throw new UsageError(
      `${module.path}: this module, or a file that it imports, has changed since the fits of "${model}" in ${folder} ` +
        'were made. Run the campaign again, or name the module as it was.',
    );
  }
}
