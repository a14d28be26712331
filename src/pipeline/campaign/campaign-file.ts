import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, parse } from 'node:path';
import { type Document, isNode, LineCounter, parseDocument } from 'yaml';
import type { z } from 'zod';
import { describeIssue } from '../../fitting/parse-settings.js';
import { describeFileError } from '../../input/find-files.js';
import { inputOptionsSchema } from '../../input/options-schema.js';
import type { InputOptions } from '../../input/options.js';
import { messageOf, UsageError } from '../../support/errors.js';
import { didYouMean } from '../../support/text.js';
import { campaignSchema } from './campaign-schema.js';
import type { CampaignOptions } from './campaign.js';

interface Flaw {
  path: PropertyKey[];
  cause: string;
}

function knownKeys([section]: PropertyKey[]): string[] {
  if (section === 'schedule') return ['cron', 'timezone'];
  return section === 'inputs'
    ? ['path', ...Object.keys(inputOptionsSchema.shape)]
    : Object.keys(campaignSchema.shape);
}

function flawsOf(issue: z.core.$ZodIssue): Flaw[] {
  if (issue.code === 'unrecognized_keys') {
    const known = knownKeys(issue.path);
    return issue.keys.map((key) => ({
      path: [...issue.path, key],
      cause: `There is no such setting here.${didYouMean(key, known)}`,
    }));
  }
  // Of a union's choices, the one whose type matched says what is wrong.
  const choices = issue.code === 'invalid_union' ? issue.errors : [];
  const nearest = choices.find(([first]) => first.code !== 'invalid_type' || first.path.length > 0);
  if (!nearest) return [{ path: issue.path, cause: issue.message }];
  return nearest.flatMap((inner) => flawsOf({ ...inner, path: [...issue.path, ...inner.path] }));
}

function offsetOf(document: Document, path: PropertyKey[]): number {
  const node = document.getIn(path, true);
  if (isNode(node) && node.range) return node.range[0];
  return path.length > 0 ? offsetOf(document, path.slice(0, -1)) : 0;
}

function parseCampaign(file: string, source: string): CampaignOptions {
  const lineCounter = new LineCounter();
  const at = (offset: number): string => `${file}, line ${lineCounter.linePos(offset).line}`;
  // A pretty error would quote the line, which may hold a password.
  const document = parseDocument(source, { lineCounter, prettyErrors: false });
  const error = document.errors.at(0);
  if (error) throw new UsageError(`${at(error.pos[0])}: ${error.message.replace(/\S*:\/\/\S*/g, '…')}`);
  const result = campaignSchema.safeParse(document.toJS() ?? {});
  if (result.success) return result.data;
  const lines = result.error.issues
    .flatMap(flawsOf)
    .map(
      ({ path, cause }) =>
        `${at(offsetOf(document, path))}: ${describeIssue(path.length > 0 ? path : ['the file'], cause)}`,
    );
  throw new UsageError(lines.join('\n'));
}

function withPathsFrom(folder: string, campaign: CampaignOptions): CampaignOptions {
  const locate = (path: string): string => (isAbsolute(path) ? path : join(folder, path));
  const withSubstances = <T extends InputOptions>(options: T): T =>
    options.substances ? { ...options, substances: options.substances.map(locate) } : options;
  return {
    ...withSubstances(campaign),
    inputs: campaign.inputs?.map((entry) =>
      typeof entry === 'string' ? locate(entry) : { ...withSubstances(entry), path: locate(entry.path) },
    ),
    out: campaign.out && locate(campaign.out),
    store: campaign.store && locate(campaign.store),
    modelModules: campaign.modelModules?.map(locate),
  };
}

/** The settings in a campaign file. Its relative paths start at the file's own folder. */
export function readCampaignFile(file: string): CampaignOptions & { name: string } {
  try {
    const campaign = withPathsFrom(dirname(file), parseCampaign(file, readFileSync(file, 'utf8')));
    return { ...campaign, name: campaign.name ?? parse(file).name.replace(/[^\w.-]/g, '_') };
  } catch (error) {
    if (error instanceof UsageError) throw error;
    throw new UsageError(
      `${file}: ${'errno' in Object(error) ? describeFileError(error) : messageOf(error)}`,
    );
  }
}
