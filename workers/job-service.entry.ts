// The computing process of a worker that also runs a schedule.
import { joinParent } from '../src/pipeline/redis/subprocess.js';
import { RedisServer } from '../src/pipeline/redis/connection.js';
import { type JobService, type JobServiceMessage, serveJobs } from '../src/pipeline/redis/serve-jobs.js';
import { messageOf } from '../src/support/errors.js';

const { setup, url, signal, send } = joinParent<JobService, JobServiceMessage>();
const notify = (notice: string): void => void send({ notice });

// The parent has checked Redis, and modules are loaded when a run asks for them.
await serveJobs(new RedisServer(url), { ...setup, modules: [], notify }, signal).catch((error) =>
  send({ error: messageOf(error) }),
);
process.exit();
