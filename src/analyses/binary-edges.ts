import { FEWEST_COMPOSITIONS, fractionsOf, type Dataset } from '../chemistry/dataset.js';
import { compareText } from '../support/text.js';

export function edgeId({ id, components }: Dataset, first: number, second: number): string {
  return `${id} [${components[first].name} + ${components[second].name}]`;
}

function edge(dataset: Dataset, first: number, second: number): Dataset | undefined {
  const pick = <T>(values: T[] | undefined): T[] | undefined => values && [values[first], values[second]];
  const points = dataset.points
    .filter((point) => fractionsOf(point.x).every((x, i) => x === 0 || i === first || i === second))
    .map((point) => ({
      ...point,
      x: [point.x[second - 1]],
      molarity: point.molarity && [point.molarity[second - 1]],
      activities: pick(point.activities),
    }));
  const mixed = new Set(points.map(({ x }) => x[0]).filter((x) => x > 0 && x < 1));
  if (mixed.size < FEWEST_COMPOSITIONS) return undefined;
  const components = [dataset.components[first], dataset.components[second]];
  return {
    ...dataset,
    id: edgeId(dataset, first, second),
    components,
    points,
    numbersInMixture: [first + 1, second + 1],
    pureInSource: pick(dataset.pureInSource),
    pureAtOtherTemperatures: pick(dataset.pureAtOtherTemperatures),
  };
}

/** The rows of a mixture in which only two components are present, as binary datasets of their own. */
function binaryEdges(dataset: Dataset): Dataset[] {
  const count = dataset.components.length;
  const edges: Dataset[] = [];
  for (let first = 0; count > 2 && first < count; first++) {
    for (let second = first + 1; second < count; second++) {
      const binary = edge(dataset, first, second);
      if (binary) edges.push(binary);
    }
  }
  return edges;
}

/** The datasets of a campaign: those that were read, and the binary edges of its mixtures, sorted by id. */
export function withBinaryEdges(datasets: readonly Dataset[]): Dataset[] {
  const taken = new Set(datasets.map(({ id }) => id));
  const edges = datasets.flatMap(binaryEdges).filter(({ id }) => !taken.has(id));
  return [...datasets, ...edges].sort((a, b) => compareText(a.id, b.id));
}
