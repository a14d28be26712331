import { Command, Option } from 'commander';
import { ACTIVITY_CHOICES } from '../fitting/settings.js';
import type { ActivityFlags } from './activity-output.js';

const EXAMPLES = `
Examples:
  menisca activity --temperature 298.15 --x ethanol=0.1
  menisca activity --temperature 298.15 --x "glutaric acid=0.05" NaCl=0.02 --json
  menisca activity --temperature 298.15 --x hexane=0.4 ethanol=0.6 --activity unifac

Water is the remainder. A salt's mole fraction counts undissociated formula units.`;

export const activityCommand = new Command('activity')
  .description('print the activity coefficients of a mixture')
  .requiredOption('--temperature <K>', 'temperature in kelvin')
  .requiredOption('--x <NAME=X...>', 'mole fraction of each substance but water')
  .addOption(new Option('--activity <model>', 'activity model').choices(ACTIVITY_CHOICES).default('auto'))
  .option('--substances <file...>', 'substance files that add to or override the table')
  .option('--json', 'print one JSON object')
  .addHelpText('after', EXAMPLES)
  .action(async (flags: ActivityFlags) => {
    const { printActivities } = await import('./activity-output.js');
    printActivities(flags);
  });
