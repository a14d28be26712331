import { Command } from 'commander';
import { ACTIVITY_CHOICES } from '../activity/activity-model.js';
import type { ActivityFlags } from './activity-action.js';
import { settingOption } from './pipeline-flags.js';

const EXAMPLES = `
Examples:
  menisca activity --temperature 298.15 --x ethanol=0.1
  menisca activity --temperature 25C --x "glutaric acid=20 wt%" "NaCl=1 mol/kg" --json
  menisca activity --temperature 298.15 --x hexane=0.4 ethanol=0.6 --activity unifac

Water is the remainder. A salt's mole fraction counts undissociated formula units.`;

export const activityCommand = new Command('activity')
  .description('print the activity coefficients of a mixture')
  .requiredOption('--temperature <T>', 'as 298.15 or 25C')
  .requiredOption(
    '--x <NAME=AMOUNT...>',
    'the amount of each substance but water: a mole fraction, or with a unit',
  )
  .addOption(settingOption('--activity <model>', 'the activity model', ACTIVITY_CHOICES))
  .option('--substances <file...>', 'substance files that add to or override the table')
  .option('--json', 'print one JSON object')
  .addHelpText('after', EXAMPLES)
  .action(async (flags: ActivityFlags) => {
    const { printActivities } = await import('./activity-action.js');
    printActivities(flags);
  });
