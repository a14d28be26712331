import { Command, InvalidArgumentError } from 'commander';
import { STEP_NAMES } from '../../jobs/registry.js';
import { ACTIVITY_CHOICES } from '../activity/activity-model.js';
import { LOSSES, PURE_RULES, SOLVERS, WEIGHTINGS } from '../fitting/settings.js';
import { DEFAULT_JOB_TIMEOUT, DEFAULT_REDIS_WAIT, LOG_LEVELS } from '../pipeline/campaign/campaign.js';
import { addInputFlags } from './input-flags.js';
import {
  collectList,
  modelModulesOption,
  redisOption,
  settingOption,
  wholeNumber,
} from './pipeline-flags.js';
import type { RunFlags } from './run-action.js';

const EXAMPLES = `
Examples:
  menisca run examples --out out                    every model and step; a second run computes only what changed
  menisca run data.csv --out out --models eberhart,sigmoid --steps fit
  menisca run data.csv --out out --fix sigma2=30 --profile all
  menisca run campaign.yaml --workers 4             settings from a file; flags beat them
  menisca run data --out out --redis redis://localhost:6379    on the workers of "menisca worker"`;

function collectFixed(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const [, name, value] = /^\s*([^=\s]+)\s*=\s*(\S+)\s*$/.exec(text) ?? [];
  if (!Number.isFinite(Number(value))) throw new InvalidArgumentError('Write it as in sigma2=30.');
  return { ...earlier, [name]: Number(value) };
}

export const runCommand = addInputFlags(
  new Command('run')
    .description('fit every model to every dataset, rank the models and write the report')
    .argument('<input...>', 'data files, folders, and at most one campaign YAML')
    .option('--out <dir>', 'the output folder')
    .option('--models <ids>', 'as a,b (default: all that "menisca models" marks as default)', collectList)
    .option('--steps <names>', `of ${STEP_NAMES.join(',')} (default: all)`, collectList)
    .addOption(modelModulesOption())
    .optionsGroup('Fitting:')
    .addOption(
      settingOption('--pure <rule>', "where a solute's tension comes from if not measured", PURE_RULES),
    )
    .option('--fix <name=value>', 'hold a parameter at a value (repeatable)', collectFixed)
    .option('--profile <names>', 'profile-likelihood intervals for these parameters, or all', collectList)
    .addOption(
      settingOption('--weights <kind>', 'whether stated uncertainties weight the points', WEIGHTINGS),
    )
    .addOption(settingOption('--loss <kind>', 'huber lessens the pull of outliers', LOSSES))
    .addOption(
      settingOption('--activity <model>', 'the activity model of the non-ideal forms', ACTIVITY_CHOICES),
    )
    .addOption(settingOption('--solver <name>', 'ml is ml-levenberg-marquardt', SOLVERS))
    .optionsGroup('Running:')
    .option('--workers <n>', 'compute threads (default: one for each core; none with --redis)', wholeNumber)
    .addOption(redisOption())
    .option('--no-redis', 'compute here, whatever the environment or the campaign says')
    .option('--store <file>', 'a store to share with other runs (default: store.db in the output folder)')
    .option('--force', 'read and compute everything again')
    .option('--wait', 'wait for another run on the same folder, rather than refuse')
    .option('--job-timeout <seconds>', `the limit for one fit (default: ${DEFAULT_JOB_TIMEOUT})`, Number)
    .option(
      '--redis-wait <seconds>',
      `how long to wait for a lost Redis (default: ${DEFAULT_REDIS_WAIT})`,
      Number,
    )
    .addOption(
      settingOption('--log-level <level>', 'of diagnostics.jsonl; debug adds iterations', LOG_LEVELS, 'info'),
    )
    .option('--quiet', 'show no progress'),
)
  .addHelpText('after', EXAMPLES)
  .action(async (paths: string[], flags: RunFlags) => (await import('./run-action.js')).run(paths, flags));
