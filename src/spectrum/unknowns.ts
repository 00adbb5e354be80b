import type { FloatingScalars } from '../algebra/scalars.js';
import { cached, groupBy, range } from '../base/collections.js';
import { jacobiEigen } from '../numeric/jacobi.js';
import type { Precise } from '../numeric/precise.js';
import type { Atom, Exact } from '../symbolic/atoms.js';
import type { Field } from '../symbolic/field.js';
import { keyOf } from '../symbolic/fraction.js';
import { AMPLITUDE_SCALE, withStandardPhase, type Block, type Eigensystem } from './eigensystem.js';
import { withStandardLevels } from './floating.js';

type Evaluator = (value: Exact) => Precise;

const PARTS = ['re', 'im'] as const;
const ZERO_AMPLITUDES = 'the amplitudes without a symbol are 0';
const EQUAL_LEVELS = 'the levels with one symbol are degenerate';

function isAbsent(scalars: FloatingScalars<Precise>, amplitude: Precise, part: 're' | 'im'): boolean {
  return scalars.negligible(scalars[part](amplitude), AMPLITUDE_SCALE);
}

/** For each eigenstate, what its symmetry shows of it: which amplitudes vanish, and how many states share its level. */
function patternsOf(scalars: FloatingScalars<Precise>, { values, vectors }: Eigensystem<Precise>): string[] {
  return vectors.map((vector, k) =>
    [
      values.filter((value) => value === values[k]).length,
      ...vector.flatMap((amplitude) => PARTS.map((part) => isAbsent(scalars, amplitude, part))),
    ].join(),
  );
}

/** Levels of different symmetry cross, so each takes the place that has its pattern. At a special point none has. */
function inOrderOf(wanted: readonly string[], found: readonly string[]): number[] {
  const places = range(found.length);
  const byPattern = groupBy(places, (k) => found[k]);
  const order = wanted.map((pattern) => byPattern.get(pattern)?.shift());
  return order.every((k) => k !== undefined) ? order : places;
}

/**
 * A symbol for each energy and amplitude of a block without a closed spectrum. Each has a value at every point, by
 * diagonalising there. An amplitude that vanishes beside the model's values is 0, and levels that coincide there share
 * a symbol. Numbers prove neither, so the result states them.
 */
export function symbolicSpectrum(field: Field, block: Block<Exact>): Eigensystem<Exact> {
  const diagonalised = (at: Evaluator, scalars: FloatingScalars<Precise>): Eigensystem<Precise> => {
    const { values, vectors } = withStandardLevels(scalars, (matrix) => jacobiEigen(scalars, matrix))(
      block.map((row) => row.map(at)),
    );
    return { values, vectors: vectors.map((vector) => withStandardPhase(scalars, vector)) };
  };
  const { at, scalars } = field.branch.besideHome(block.flat());
  const generic = diagonalised(at, scalars);
  const patterns = patternsOf(scalars, generic);
  const solutions = new Map<Evaluator, Eigensystem<Precise>>();
  const solvedAt = (there: Evaluator, precise: FloatingScalars<Precise>): Eigensystem<Precise> =>
    cached(solutions, there, () => {
      const solved = diagonalised(there, precise);
      const order = inOrderOf(patterns, patternsOf(precise, solved));
      return { values: order.map((k) => solved.values[k]), vectors: order.map((k) => solved.vectors[k]) };
    });
  const key = block.flat().map(keyOf).join(' ');
  const unknown = (
    name: string,
    facts: Pick<Atom, 'hint' | 'positive'>,
    pick: (solved: Eigensystem<Precise>) => Precise,
    part: 're' | 'im' = 're',
  ): Exact =>
    field.intern(`unknown ${name} ${key}`, () => ({
      kind: 'unknown',
      ...facts,
      value: (there, precise) => precise[part](pick(solvedAt(there, precise))),
    }));

  const values = generic.values.map((value, position) => {
    const k = generic.values.indexOf(value);
    if (k !== position) field.provisos.words.add(EQUAL_LEVELS);
    return unknown(`E ${k}`, { hint: { stem: 'E' } }, (solved) => solved.values[k]);
  });
  const isReal = block.flat().every((entry) => field.isZero(field.im(entry)));
  const vectors = generic.vectors.map((vector, k) =>
    vector.map((amplitude, j) => {
      const positive = vector.findIndex((entry) => !scalars.negligible(entry, AMPLITUDE_SCALE)) === j;
      const [re, im] = PARTS.map((part) => {
        if (part === 'im' && (isReal || positive)) return field.zero;
        if (isAbsent(scalars, amplitude, part)) {
          field.provisos.words.add(ZERO_AMPLITUDES);
          return field.zero;
        }
        return unknown(
          `${part} ${k} ${j}`,
          { positive, hint: { stem: part === 're' ? 'u' : 'v' } },
          (solved) => solved.vectors[k][j],
          part,
        );
      });
      return field.add(re, field.mul(field.i, im));
    }),
  );
  return { values, vectors };
}
