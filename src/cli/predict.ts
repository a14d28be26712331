import { Command, Option } from 'commander';
import { ACTIVITY_CHOICES } from '../activity/activity-model.js';
import { modelModulesOption, settingOption, wholeNumber } from './pipeline-flags.js';
import type { PredictFlags } from './predict-action.js';

const EXAMPLES = `
Examples:
  menisca predict --x methanol=0.1                                  from the published parameters
  menisca predict --x "Triton X-100=0.1 mM" "NaCl=1 mol/kg"         in any basis; water is the rest
  menisca predict --from out --x "SOS=0.05 mM" "CTAB=0.001..0.1 mM" --log    a range, from a run
  menisca predict --from out --table droplets.csv --json            columns such as c(SDS) [mM]
  menisca predict --model eberhart --param sigma1=72 sigma2=22 S=6.8 --temperature 298.15 --x 0.1 0.5
  menisca predict --model eberhart --param sigma1=72 sigma2=28 sigma3=47 S12=22 S13=6.9 S23=0.3 --x 0.1,0.2

A point at which the model gives no positive tension is refused on standard error. The exit status is then 1, or 2 if
no point is left.`;

export const predictCommand = new Command('predict')
  .description('compute surface tensions from a run, the published parameters or given ones')
  .optionsGroup('Compositions:')
  .option('--x <amounts...>', 'NAME=AMOUNT for each solute of one mixture, or X2[,X3...] for each of several')
  .option('--points <n>', 'how many points a range FROM..TO has (default: 11)', wholeNumber)
  .option('--log', 'space the points of a range by equal factors')
  .option('--table <file>', 'a table or spreadsheet with a column for each solute')
  .option('--solute <name...>', 'the solutes, where --x or the table does not name them')
  .option('--solvent <name>', 'the solvent (default: water)')
  .option('--temperature <T>', "as 298.15 or 25C (default: that of the run's data, else 298.15 K)")
  .addOption(new Option('--decimal <mark>', "the table's decimal mark").choices(['point', 'comma']))
  .option('--encoding <name>', 'the code page of a table that is not Unicode')
  .optionsGroup('Parameters:')
  .option('--from <dir>', 'the output folder of a run, or "published" (the default without --param)')
  .option('--dataset <id>', "which of the run's datasets of these components to use")
  .option(
    '--model <id>',
    "default: the run's recommended one for a binary, else eberhart if it has the solutes",
  )
  .option('--param <name=value...>', 'all parameters of the model or, with --from, those to override')
  .addOption(settingOption('--activity <model>', 'the activity model for --param', ACTIVITY_CHOICES))
  .option('--substances <file...>', 'substance files that add to or override the table')
  .addOption(modelModulesOption())
  .optionsGroup('Options:')
  .option('--json', 'print one JSON object for each point')
  .addHelpText('after', EXAMPLES)
  .action(async (flags: PredictFlags) => (await import('./predict-action.js')).runPrediction(flags));
