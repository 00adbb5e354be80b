// Feeds each reader damaged input until the time is up, and lists the seeds that crash or hang.
//   npm run fuzz                          every reader, for ten minutes of processor time
//   npm run fuzz -- latex --minutes 2 --seed 500000
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { clearInterval, setInterval } from 'node:timers';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

/** In seconds of processor time, so that a busy machine fakes no hang. */
const HANG = 10;
const [SEED, READ] = [0, 1];

function processorSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function work({ bundle, reader, progress }) {
  const { FUZZERS } = await import(bundle);
  for (; ; progress[SEED]++) {
    try {
      progress[READ] += Number(FUZZERS[reader](progress[SEED]));
    } catch (error) {
      parentPort.postMessage(`seed ${progress[SEED]}: ${error.message}\n${error.cause?.stack ?? ''}`);
    }
  }
}

/** Runs one worker until `end`, or until an input hangs it or fills its memory. */
function watch(data, end, report) {
  const worker = new Worker(new URL(import.meta.url), {
    workerData: data,
    resourceLimits: { maxOldGenerationSizeMb: 512 },
  });
  const fail = (cause) => report(`seed ${data.progress[SEED]++}: ${cause}`);
  let [seed, since] = [-1, 0];
  const timer = setInterval(() => {
    if (data.progress[SEED] !== seed) [seed, since] = [data.progress[SEED], processorSeconds()];
    const hangs = processorSeconds() - since > HANG;
    if (!hangs && processorSeconds() < end) return;
    clearInterval(timer);
    if (hangs) fail(`no answer in ${HANG} s`);
    void worker.terminate();
  }, 250);
  worker.on('message', report).on('error', fail);
  return new Promise((resolve) => worker.on('exit', () => resolve(clearInterval(timer))));
}

async function main() {
  const options = { minutes: { type: 'string', default: '10' }, seed: { type: 'string', default: '0' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const [{ build }, { bundling }] = await Promise.all([import('esbuild'), import('../../tools/bundling.mjs')]);
  const folder = mkdtempSync(join(tmpdir(), 'perlind-fuzz-'));
  const outfile = join(folder, 'fuzzers.mjs');
  await build({ ...bundling, entryPoints: ['test/input/fuzzers.ts'], outfile });
  const bundle = pathToFileURL(outfile).href;
  const readers = Object.keys((await import(bundle)).FUZZERS);
  const unknown = positionals.find((reader) => !readers.includes(reader));
  if (unknown) throw new Error(`There is no reader "${unknown}". Known: ${readers.join(', ')}.`);

  for (const reader of positionals.length ? positionals : readers) {
    const progress = new Int32Array(new SharedArrayBuffer(8));
    progress[SEED] = Number(values.seed);
    const start = processorSeconds();
    const end = start + 60 * Number(values.minutes);
    let faults = 0;
    const report = (fault) => {
      process.exitCode = 1;
      if (++faults <= 50) console.log(`${reader}, ${fault}\n`);
    };
    while (processorSeconds() < end) await watch({ bundle, reader, progress }, end, report);
    const [inputs, seconds] = [progress[SEED] - Number(values.seed), Math.round(processorSeconds() - start)];
    console.log(
      `${reader}: ${inputs} inputs in ${seconds} s of processor time, ${progress[READ]} read, ${faults} faults`,
    );
  }
  rmSync(folder, { recursive: true });
}

await (isMainThread ? main() : work(workerData));
