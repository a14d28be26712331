import { z } from 'zod';
import { STEPS } from '../../../jobs/registry.js';

const schemas = new Map(
  STEPS.map((kind) => {
    const { shared, spec } = kind.schema(z);
    return [kind.name, z.object({ groups: z.array(z.object({ shared, specs: z.array(spec) })) })];
  }),
);
const named = z.object({ kind: z.enum([...schemas.keys()]) });

/** What is wrong with a batch that came from elsewhere, if anything. */
export function flawOf(batch: unknown): string | undefined {
  const head = named.safeParse(batch);
  const issue = (head.success ? schemas.get(head.data.kind)?.safeParse(batch) : head)?.error?.issues[0];
  // The place within the batch is left out, so that the reason does not depend on how items were batched.
  return (
    issue &&
    `${
      issue.path
        .slice(2)
        .filter((key) => typeof key === 'string')
        .join('.') || 'batch'
    }: ${issue.message}`
  );
}
