// Results come back through a list of the run's own. As return values they would pile up in BullMQ's event stream,
// which also drops entries when it is full.
import { z } from 'zod';
import type { BatchOutcome } from '../executor.js';
import { parseAs } from './directory.js';

export const jobSchema = z.object({ fingerprint: z.string(), batch: z.string() });
export type JobData = z.infer<typeof jobSchema>;

const headSchema = z.union([
  z.object({ id: z.string(), milliseconds: z.number().nonnegative() }),
  z.object({ id: z.string(), crash: z.string(), culprit: z.int().optional() }),
]);

/** One line that names the job, then the results as they are. */
export function encodeReply(id: string, outcome: BatchOutcome): string {
  if ('crash' in outcome) return `${JSON.stringify({ id, ...outcome })}\n`;
  return `${JSON.stringify({ id, milliseconds: outcome.milliseconds })}\n${outcome.results}`;
}

export function decodeReply(reply: string): { id: string; outcome: BatchOutcome } | undefined {
  const end = reply.indexOf('\n');
  const head = parseAs(headSchema, reply.slice(0, end));
  return (
    head && { id: head.id, outcome: 'crash' in head ? head : { ...head, results: reply.slice(end + 1) } }
  );
}
