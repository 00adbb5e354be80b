import { cached } from '../base/collections.js';
import type { AddEntry, LinearMap } from './equation.js';
import { accumulate, largest, scatter } from './vectors.js';

/** Up to this size, the entries of a map that lists none are read off its action on unit vectors. */
const PROBING_LIMIT = 400;
/** An entry this far below its parts is what rounding left of their cancellation. */
const CANCELLED = 1e-15;
const POWER_STEPS = 16;

interface StoredEntry {
  readonly row: number;
  readonly column: number;
  value: number;
  /** The largest of the parts that add up to the value. */
  parts: number;
}

/** A map made ready for many steps. */
export interface StoredMap {
  /** An estimate of its largest rate or frequency. */
  readonly norm: number;
  /** About how many multiplications `addTo` takes. */
  readonly cost: number;
  /** Entries at the same position add up. Missing for a map that is only ever applied. */
  readonly entries?: readonly Readonly<StoredEntry>[];
  /** target += factor·A·x */
  addTo(target: Float64Array, factor: number, x: Float64Array): void;
}

interface Shape {
  readonly size: number;
  readonly populations: number;
}

export interface ScaledMap extends StoredMap {
  /** The largest part of any entry: two close levels have a slow beat, but the rounding of their energies. */
  readonly scale: number;
}

/** `jitter` moves each entry by about a rounding of its parts, to show how much hangs on the last digits. */
export function storeMap(map: LinearMap, { size, populations }: Shape, jitter = false): ScaledMap {
  const list = map.entries?.bind(map) ?? (size <= PROBING_LIMIT ? probe(map, size) : undefined);
  const addTo: StoredMap['addTo'] = (target, factor, x) => accumulate(target, factor, map.apply(x));
  if (!list) {
    const norm = estimateNorm(addTo, size);
    return { addTo, cost: map.cost ?? 20 * size ** 1.5, norm, scale: norm };
  }
  const merged = new Map<number, StoredEntry>();
  list((row, column, value) => {
    if (value === 0) return;
    const entry = cached(merged, row * size + column, () => ({ row, column, value: 0, parts: 0 }));
    entry.value += value;
    entry.parts = Math.max(entry.parts, Math.abs(value));
  });
  const entries = [...merged.values()].filter(({ value, parts }) => Math.abs(value) > CANCELLED * parts);
  if (jitter) entries.forEach((entry, k) => (entry.value += 2 * Number.EPSILON * entry.parts * scatter(k)));
  const stored = fromEntries(conserving(entries, populations), size);
  const { cost = Infinity } = map;
  const scale = [...merged.values()].reduce((most, { parts }) => Math.max(most, parts), stored.norm);
  return { ...stored, scale, ...(!jitter && size > PROBING_LIMIT && cost < stored.cost && { addTo, cost }) };
}

/** Σ factor·map */
export function combineMaps(terms: readonly (readonly [number, StoredMap])[]): StoredMap {
  const present = terms.filter(([factor]) => factor !== 0);
  if (present.length === 1 && present[0][0] === 1) return present[0][1];
  const scaled = ([factor, map]: (typeof terms)[0]): StoredEntry[] =>
    (map.entries ?? []).map((entry) => ({
      ...entry,
      value: factor * entry.value,
      parts: Math.abs(factor) * entry.parts,
    }));
  return {
    norm: present.reduce((sum, [factor, map]) => sum + Math.abs(factor) * map.norm, 0),
    cost: present.reduce((sum, [, map]) => sum + map.cost, 0),
    entries: present.every(([, map]) => map.entries) ? present.flatMap(scaled) : undefined,
    addTo: (target, outer, x) => present.forEach(([factor, map]) => map.addTo(target, outer * factor, x)),
  };
}

/** What rounding drops from a + b, whose rounded value is `sum` (Knuth). */
function sumRemainder(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** What rounding drops from a·b (Dekker). */
function productRemainder(a: number, b: number, product: number): number {
  const [aSplit, bSplit] = [134_217_729 * a, 134_217_729 * b];
  const [aHigh, bHigh] = [aSplit - (aSplit - a), bSplit - (bSplit - b)];
  return (a - aHigh) * (b - bHigh) - (product - aHigh * bHigh - (a - aHigh) * bHigh - aHigh * (b - bHigh));
}

/** A·x as if in twice the precision, so that fast flows which cancel leave nothing in the slow directions. */
export function applyCarefully({ entries = [] }: StoredMap, x: Float64Array): Float64Array {
  const [high, low] = [new Float64Array(x.length), new Float64Array(x.length)];
  for (const { row, column, value } of entries) {
    const product = value * x[column];
    const sum = high[row] + product;
    low[row] += sumRemainder(high[row], product, sum) + productRemainder(value, x[column], product);
    high[row] = sum;
  }
  accumulate(high, 1, low);
  return high;
}

function probe(map: LinearMap, size: number): (add: AddEntry) => void {
  return (add) => {
    for (let column = 0; column < size; column++) {
      const unit = new Float64Array(size);
      unit[column] = 1;
      map.apply(unit).forEach((value, row) => add(row, column, value));
    }
  };
}

/** Takes each population's loss from the gains of the others, in two parts, since 1e9 + 1e-9 is no double. */
function conserving(entries: readonly StoredEntry[], populations: number): StoredEntry[] {
  const kept = entries.filter(({ row, column }) => row !== column || row >= populations);
  const [high, low] = [new Float64Array(populations), new Float64Array(populations)];
  for (const { row, column, value } of kept) {
    if (row >= populations || column >= populations) continue;
    const sum = high[column] + value;
    low[column] += sumRemainder(high[column], value, sum);
    high[column] = sum;
  }
  for (const gains of [high, low]) {
    gains.forEach((gain, row) => gain !== 0 && kept.push({ row, column: row, value: -gain, parts: Math.abs(gain) }));
  }
  return kept;
}

export function fromEntries(entries: readonly StoredEntry[], size: number): StoredMap {
  const rows = Int32Array.from(entries, ({ row }) => row);
  const columns = Int32Array.from(entries, ({ column }) => column);
  const values = Float64Array.from(entries, ({ value }) => value);
  const addTo: StoredMap['addTo'] = (target, factor, x) => {
    for (let k = 0; k < values.length; k++) target[rows[k]] += factor * values[k] * x[columns[k]];
  };
  return { entries, addTo, cost: entries.length + size, norm: Math.max(largest(values), estimateNorm(addTo, size)) };
}

/** The largest growth in a power iteration. */
function estimateNorm(addTo: StoredMap['addTo'], size: number): number {
  let vector = Float64Array.from({ length: size }, (_, k) => scatter(k));
  let norm = 0;
  for (let step = 0; step < POWER_STEPS && largest(vector) > 0; step++) {
    const next = new Float64Array(size);
    addTo(next, 1 / largest(vector), vector);
    norm = Math.max(norm, largest(next));
    vector = next;
  }
  return norm;
}
