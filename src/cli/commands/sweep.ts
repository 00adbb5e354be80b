import { NoAnswerError } from '../../base/errors.js';
import { SweepPlan } from '../../verbs/sweep-plan.js';
import { SOLVER_FLAGS, type Arguments, type Command } from '../command.js';
import { isReplaceable } from '../files.js';
import { Interruption } from '../interruption.js';
import { Progress } from '../progress.js';
import { RowFile } from '../sweep-file.js';
import { readShard, sourceOf, spanOf, type Job } from '../sweep-job.js';
import { SWEEP_OUTPUT_FLAGS, SweepOutput } from '../sweep-output.js';
import { workBatches, type Batch } from '../sweep-pool.js';
import { TABLE_FLAGS, tableOptions } from '../tables.js';
import { ownVersion } from '../version.js';

const JOB_LIMIT = 256;
/** After an error, rows that took less than this are not worth a file that stands in the next command's way. */
const WORTH_KEEPING_MS = 5000;

function readVary(args: Arguments): Record<string, string> {
  const vary = new Map<string, string>();
  for (const text of args.all('vary')) {
    const split = text.indexOf('=');
    if (split < 1) args.fail(`write --vary name=FROM:TO:COUNT or --vary name=1,2,5, not --vary ${text}`);
    const name = text.slice(0, split).trim();
    if (vary.has(name)) args.fail(`"${name}" is varied twice`);
    vary.set(name, text.slice(split + 1));
  }
  if (vary.size === 0) args.fail('name a parameter to vary, as in --vary x=0:1:11');
  return Object.fromEntries(vary);
}

function readJobs(args: Arguments): number | undefined {
  const jobs = args.positive('jobs');
  if (jobs === undefined || (Number.isInteger(jobs) && jobs <= JOB_LIMIT)) return jobs;
  return args.fail(`--jobs must be a whole number from 1 to the limit of ${JOB_LIMIT}, but is ${jobs}`);
}

/** Works a job out, and sends its rows to a file that can be resumed, to standard output, or to memory. */
async function runJob(args: Arguments, job: Job, plan: SweepPlan): Promise<void> {
  const [file, jobs] = [args.one('output'), readJobs(args)];
  const isStored = file !== undefined && isReplaceable(file);
  const output = new SweepOutput(args, job, plan, isStored);
  const isStreamed = file === undefined && output.format === 'csv';
  const { from, to } = spanOf(plan, job.shard);
  const rows = isStored ? RowFile.resume(`${file}.partial`, job, plan) : undefined;
  const resumed = rows?.count ?? 0;
  if (resumed > 0) process.stderr.write(`Resuming after ${resumed} of ${to - from} rows\n`);

  const interruption = new Interruption();
  let done = resumed;
  async function* batches(): AsyncGenerator<Batch> {
    // On a terminal, the rows are the progress.
    const progress = isStreamed && process.stdout.isTTY ? undefined : new Progress(resumed / (to - from));
    try {
      for await (const batch of workBatches(
        job,
        plan,
        { from: from + resumed, to },
        { jobs, onIdle: interruption.watch },
      )) {
        yield batch;
        done = batch.to - from;
        progress?.show(done / (to - from));
      }
    } finally {
      progress?.wipe();
      interruption.release();
    }
  }

  const start = performance.now();
  try {
    if (isStreamed) await output.stream(batches(), () => !interruption.hasCome);
    else {
      const held: string[] = [];
      for await (const batch of batches()) {
        if (rows) rows.append(batch.lines, batch.to - batch.from);
        else held.push(batch.lines);
      }
      if (!interruption.hasCome) await output.write(() => rows?.lines() ?? held);
    }
  } catch (error) {
    const isEmpty = done === 0 || (error instanceof NoAnswerError && done === to - from);
    if (isEmpty || (resumed === 0 && performance.now() - start < WORTH_KEEPING_MS)) rows?.remove();
    throw error;
  }
  if (!interruption.hasCome) return rows?.remove();
  const advice = rows ? `They are in ${rows.file}, and the same command resumes` : 'With -o FILE, a sweep can resume';
  interruption.end(`Stopped after ${done} of ${to - from} rows. ${advice}.`);
}

export default {
  usage: 'MODEL QUANTITY… --vary x=FROM:TO:COUNT [--vary y=1,2,5] [--jobs N] [--shard K/N]',
  summary: 'stationary values over one or two parameters, as data or a plot',
  flags: {
    vary: { value: 'name=RANGE', help: 'FROM:TO:COUNT, FROM:TO:COUNT:log or a list; once or twice' },
    ...TABLE_FLAGS,
    ...SOLVER_FLAGS,
    digits: { value: 'N', help: 'each point of a small model in high precision, until N digits hold; up to 15' },
    jobs: { value: 'N', help: 'threads; by default all cores, once the sweep proves long enough' },
    shard: { value: 'K/N', help: 'only part K of N, counted from 1; "perlind merge" joins the parts' },
    ...SWEEP_OUTPUT_FLAGS,
  },
  async run(args) {
    const [model, quantities, shard] = [args.model(), args.positionals.slice(1), args.one('shard')];
    const options = {
      ...tableOptions(args),
      ...args.solverOptions(),
      vary: readVary(args),
      digits: args.positive('digits'),
    };
    const plan = new SweepPlan(model, quantities, options);
    const job = { version: ownVersion(), quantities, options, model: sourceOf(model) };
    await runJob(args, shard === undefined ? job : { ...job, shard: readShard(shard) }, plan);
  },
} satisfies Command;
