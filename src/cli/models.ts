import { Command } from 'commander';
import { printable } from '../support/text.js';

const EXAMPLES = `
Examples:
  menisca models
  menisca models --json --model-modules my-model.js`;

const withUnits = (parameters: { name: string; unit?: string }[]): string =>
  parameters.map(({ name, unit }) => (unit ? `${name} [${unit}]` : name)).join(', ');

async function list({ json, modelModules }: { json?: true; modelModules?: string[] }): Promise<void> {
  await (await import('../models/load-modules.js')).loadUserModels(modelModules ?? []);
  const models = (await import('../models/registry.js')).listModels();
  if (json) {
    for (const model of models) console.log(JSON.stringify(model));
    return;
  }
  const { alignedLines } = await import('../report/tables/table.js');
  const rows = models.map(({ id, byDefault, parameters, constants, title }) =>
    [
      id,
      byDefault ? 'default' : 'on request',
      withUnits(parameters),
      constants.map(({ name }) => name).join(', '),
      title,
    ].map(printable),
  );
  console.log(alignedLines([['id', 'runs', 'fitted', 'constants', 'model'], ...rows], Infinity).join('\n'));
}

export const modelsCommand = new Command('models')
  .description('list the models and their parameters')
  .option('--json', 'print one object per line')
  .option('--model-modules <file...>', 'also the models of your own modules')
  .addHelpText('after', EXAMPLES)
  .action(list);
