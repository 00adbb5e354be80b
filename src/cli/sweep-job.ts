import { InputError } from '../base/errors.js';
import { parseModel, type Model } from '../verbs/open.js';
import { SweepPlan, type SweepOptions } from '../verbs/sweep-plan.js';

/** A sweep as plain data, from which a worker or a merge makes the same plan. */
export interface Job {
  readonly version: string;
  readonly model: { readonly text: string; readonly file?: string; readonly attachments: [string, string][] };
  readonly quantities: readonly string[];
  readonly options: Pick<SweepOptions, 'vary' | 'method' | 'lambShift' | 'set' | 'solver' | 'maxIterations' | 'digits'>;
  readonly shard?: Shard;
}

/** Part `index` of `count`, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** The rows from `from` up to, but without, `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

const SHARD_LIMIT = 1_000_000;

export function sourceOf({ source }: Model): Job['model'] {
  return { ...source, attachments: [...source.attachments] };
}

export function planOf({ model: { text, file, attachments }, quantities, options }: Job): SweepPlan {
  const readFile = (path: string): string => {
    const found = new Map(attachments).get(path);
    if (found === undefined) throw new InputError('cannot read it', { file: path });
    return found;
  };
  return new SweepPlan(parseModel(text, { file, readFile }), quantities, options);
}

export function readShard(typed: string): Shard {
  const [index, count] = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(typed)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= SHARD_LIMIT) return { index, count };
  const rule = `write K/N, with K from 1 to N and N within the limit of ${SHARD_LIMIT}, as in 1/4`;
  throw new InputError(`${rule}, not "${typed}"`, { file: '--shard' });
}

/** Shards are runs of neighbouring rows, whose lengths differ by at most one. */
export function spanOf({ size }: SweepPlan, { index, count }: Shard = { index: 1, count: 1 }): Span {
  return { from: Math.floor(((index - 1) * size) / count), to: Math.floor((index * size) / count) };
}

/** The first thing in which two jobs differ, in words, apart from which shard each is. */
export function differenceOf(a: Job, b: Job): string | undefined {
  const aspects: Record<string, (job: Job) => unknown> = {
    'version of perlind': ({ version }) => version,
    'model file': ({ model }) => [model.text, model.attachments],
    'list of quantities': ({ quantities }) => quantities,
    '--vary': ({ options }) => options.vary,
    '--set': ({ options }) => Object.entries(options.set ?? {}).sort(),
    '--method': ({ options }) => options.method,
    '--lamb-shift': ({ options }) => options.lambShift,
    '--solver': ({ options }) => options.solver,
    '--max-iterations': ({ options }) => options.maxIterations,
    '--digits': ({ options }) => options.digits,
    'number of shards': ({ shard }) => shard?.count,
  };
  return Object.keys(aspects).find((key) => JSON.stringify(aspects[key](a)) !== JSON.stringify(aspects[key](b)));
}
