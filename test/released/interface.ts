// Lists what a program can rely on. To record a release, build it and run: tsx test/released/interface.ts DIST FOLDER

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const pathsIn = (value, path) => {
  if (Array.isArray(value)) return [path, ...value.flatMap((item) => pathsIn(item, `${path}[]`))];
  if (value === null || typeof value !== 'object') return [path];
  return [path, ...Object.entries(value).flatMap(([key, item]) => pathsIn(item, `${path}.${key}`))];
};
const fieldsIn = (text, name) =>
  text
    .split('\n')
    .filter(Boolean)
    .flatMap((line) => pathsIn(JSON.parse(line), name));

const JSON_COMMANDS = [
  'models',
  'check data --substances substances.csv',
  'status out',
  'diff out other',
  'activity --temperature 298.15 --x NaCl=0.02 ethanol=0.1',
  'predict --from out --x methanol=0.25',
  'predict --from out --x SOS=0.1mM CTAB=0.1mM',
  'backtest data/methanol-water-vazquez1995.csv --cut 0.3 --models eberhart',
];

/** The flags, exports, columns and fields of a build, after a run of the campaign in `folder`. */
export async function interfaceOf(dist, folder) {
  const menisca = (words) =>
    spawnSync(process.execPath, [resolve(dist, 'cli.js'), ...words.split(' ').filter(Boolean)], {
      cwd: folder,
      encoding: 'utf8',
    }).stdout;
  const flagsOf = (command) => {
    const help = menisca(`${command} --help`);
    const commands = /^Commands:\n([^]*?)(\n\n|$(?![^]))/m.exec(help)?.[1].match(/(?<=^ {2})[a-z]+/gm) ?? [];
    return [
      ...help.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm).map((flag) => `menisca${command} ${flag}`),
      ...commands.filter((name) => name !== 'help').flatMap((name) => flagsOf(`${command} ${name}`)),
    ];
  };
  menisca('run campaign.yaml');
  menisca('run campaign.yaml --out other --steps fit --models eberhart,linear --fix S=3');
  const inFiles = readdirSync(join(folder, 'out')).flatMap((name) => {
    const text = () => readFileSync(join(folder, 'out', name), 'utf8');
    if (name.endsWith('.jsonl')) return fieldsIn(text(), name);
    if (name.endsWith('.json')) return pathsIn(JSON.parse(text()), name);
    if (!name.endsWith('.csv')) return name.endsWith('.md') ? [name] : [];
    // With their places, since some programs read columns by number.
    return text()
      .split('\n')[0]
      .split(',')
      .map((column, place) => `${name} ${place} ${column}`);
  });
  const all = [
    ...Object.keys(await import(pathToFileURL(resolve(dist, 'index.js')).href)).map(
      (name) => `export ${name}`,
    ),
    ...flagsOf(''),
    ...inFiles,
    ...JSON_COMMANDS.flatMap((words) => fieldsIn(menisca(`${words} --json`), words.split(' ')[0])),
  ];
  return [...new Set(all)].sort();
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  console.log((await interfaceOf(process.argv[2], process.argv[3])).join('\n'));
