import { grouped } from '../../support/text.js';
import type { DatasetRow } from '../figures/error-table.js';
import type { Overview } from '../html/page-data.js';
import { listOf, placeOf, restNote, SEVERITIES } from './attention.js';
import { h, note, section, type Child } from './dom.js';
import { datasetLink } from './links.js';

const FEWEST_TO_FOLD = 10;
const WORDS_OF_A_KIND = 5;

interface Finding {
  where: Child;
  text: string;
}

const kindOf = (text: string): string =>
  text
    .replace(/"[^"]*"|\S*\d\S*/g, '#')
    .split(' ', WORDS_OF_A_KIND)
    .join(' ');

/** Many findings of one kind are folded, so that they do not bury the rare ones. */
function findingList(findings: readonly Finding[]): Child {
  const kinds = new Map<string, Finding[]>();
  for (const finding of findings) {
    const kind = kindOf(finding.text);
    if (!kinds.get(kind)?.push(finding)) kinds.set(kind, [finding]);
  }
  const draw = ({ where, text }: Finding): Child => [h('small', {}, where), text];
  const groups = [...kinds.values()].sort((a, b) => b.length - a.length);
  const folded = groups
    .filter(({ length }) => length >= FEWEST_TO_FOLD)
    .map((group) =>
      h(
        'details',
        {},
        h('summary', {}, h('strong', {}, `${grouped(group.length)} like this: `), group[0].text),
        listOf(group, draw),
      ),
    );
  return [folded, listOf(groups.filter(({ length }) => length < FEWEST_TO_FOLD).flat(), draw)];
}

export function problemsView({ problems }: Overview, known: ReadonlyMap<string, DatasetRow>): Child {
  const [errors, ...others] = SEVERITIES.map(([severity, title]) => {
    const excerpt = problems[severity];
    const findings = excerpt.items.map((problem) => {
      const { dataset = '', cause } = problem;
      return {
        where: [placeOf(problem), ' ', known.has(dataset) ? datasetLink(dataset) : dataset],
        text: cause,
      };
    });
    const content = [findingList(findings), restNote(excerpt, 'problems.csv')];
    return excerpt.count > 0 && section(`${title} (${grouped(excerpt.count)})`, undefined, content);
  });
  const warnings = [...known.values()].flatMap(({ id, components, warnings }) =>
    warnings.map((text) => ({ where: [datasetLink(id), ` ${components.join(' + ')}`], text })),
  );
  const title = `Warnings about the data (${grouped(warnings.length)})`;
  const sections = [
    errors,
    warnings.length > 0 && section(title, undefined, findingList(warnings)),
    ...others,
  ];
  return [
    h('h1', {}, 'Problems'),
    sections.some(Boolean) ? sections : note('Every file was read, with no warning.'),
  ];
}
