import { Command, InvalidArgumentError, Option } from 'commander';
import {
  FIGURE_NAMES,
  FIGURE_WIDTH,
  TABLE_NAMES,
  type FigureName,
  type TableName,
} from '../report/figures/figure-names.js';
import { writeFileAtomically } from '../support/atomic-file.js';
import { UsageError } from '../support/errors.js';
import { printable } from '../support/text.js';
import { collectList, modelModulesOption } from './pipeline-flags.js';

const EXAMPLES = `
Examples:
  menisca report out                                         rebuild out/report.html
  menisca report out --match surfactant --output cmc.html    a report of some datasets
  menisca report out --svg isotherm --dataset otg-hammond2025 > otg.svg
  menisca report out --latex parameters --dataset otg-hammond2025 --models sigmoid,eberhart
  menisca report out --latex rmse --match methanol --output rmse.tex`;

interface Flags {
  output?: string;
  match?: string;
  maxSize?: number;
  svg?: FigureName;
  latex?: TableName;
  dataset?: string;
  models?: string[];
  width?: number;
  modelModules?: string[];
}

function numberWithin(least: number, most: number): (text: string) => number {
  return (text) => {
    if (Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a number from ${least} to ${most}.`);
  };
}

async function exported(folder: string, flags: Flags): Promise<Iterable<string>> {
  const { svg = 'isotherm', latex, dataset } = flags;
  const { exportFigure, exportLatex } = await import('../report/html/exports.js');
  if (latex) return exportLatex(folder, latex, flags);
  if (dataset === undefined) throw new UsageError('A figure is of one dataset: name it with --dataset ID.');
  return [await exportFigure(folder, svg, { ...flags, dataset })];
}

async function rebuild(folder: string, flags: Flags): Promise<void> {
  const { output, match, maxSize, dataset, models, width } = flags;
  if ((dataset ?? models ?? width) !== undefined) {
    throw new UsageError(
      '--dataset, --models and --width go with --svg or --latex. For a page, use --match.',
    );
  }
  const { writeReport } = await import('../report/write-report.js');
  const { path, datasets, detailed } = await writeReport(folder, { output, match, maxMegabytes: maxSize });
  console.log(printable(path));
  if (detailed === datasets) return;
  console.error(
    `Only the first ${detailed} of ${datasets} datasets have their own page: use --match or --max-size.`,
  );
}

export const reportCommand = new Command('report')
  .description('rebuild the report of a run, or export a figure or table from it')
  .argument('<dir>', 'the output folder of a run')
  .option(
    '--output <file>',
    'where to write (default: report.html in the folder; standard output for an export)',
  )
  .option('--match <text>', 'only the datasets that this search finds, as in the report')
  .addOption(
    new Option('--max-size <MB>', 'leave out datasets’ own pages beyond this size (default: 24)')
      .argParser(numberWithin(1, 400))
      .conflicts(['svg', 'latex']),
  )
  .addOption(
    new Option('--svg <figure>', 'export a figure').choices(FIGURE_NAMES).conflicts(['latex', 'match']),
  )
  .addOption(new Option('--latex <table>', 'export a table').choices(TABLE_NAMES).conflicts('width'))
  .option('--dataset <id>', 'the dataset to export')
  .option('--models <ids>', 'as a,b (default: the best three in a figure, all in a table)', collectList)
  .option('--width <pixels>', `of the figure (default: ${FIGURE_WIDTH})`, numberWithin(300, 4000))
  .addOption(modelModulesOption())
  .addHelpText('after', EXAMPLES)
  .action(async (folder: string, flags: Flags) => {
    if (flags.modelModules) {
      await (await import('../models/load-modules.js')).loadUserModels(flags.modelModules);
      (await import('../pipeline/output/check-modules.js')).checkModulesOfRun(folder);
    }
    if (!flags.svg && !flags.latex) return rebuild(folder, flags);
    const pieces = await exported(folder, flags);
    if (flags.output !== undefined) return writeFileAtomically(flags.output, pieces);
    // Whole or not at all: half a table could pass for all of it.
    process.stdout.write([...pieces].join(''));
  });
