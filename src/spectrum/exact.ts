import { half, inner, total } from '../algebra/functions.js';
import { range } from '../base/collections.js';
import { NoAnswerError } from '../base/errors.js';
import type { Exact } from '../symbolic/atoms.js';
import { attempt, spend, STEPS_PER_SECOND } from '../symbolic/budget.js';
import { factor } from '../symbolic/factor.js';
import type { Field } from '../symbolic/field.js';
import * as F from '../symbolic/fraction.js';
import { lcm } from '../symbolic/gcd.js';
import { smallFactor } from '../symbolic/hensel.js';
import * as P from '../symbolic/polynomial.js';
import { addMultiple, applyBlock, combine, orthogonalPart, type Block, type Eigensystem } from './eigensystem.js';

export class NoClosedSpectrumError extends NoAnswerError {
  constructor(size: number) {
    super(
      'no-closed-form',
      `the Hamiltonian joins ${size} states whose energies were not found as square roots. Make it more symmetric ` +
        'with --set, use --symbolic-spectrum to write the result in symbols for the energies and amplitudes, ' +
        'or use "solve" for numbers',
    );
  }
}

/** A factor of the characteristic polynomial, as its coefficients, with the number of eigenstates that it has. */
interface Family {
  readonly list: readonly Exact[];
  readonly states: number;
}

/** Diagonalises a connected block whose characteristic polynomial splits into linear and quadratic factors. */
export function diagonaliseExactly(field: Field, block: Block<Exact>): Eigensystem<Exact> {
  if (block.length === 2) return twoLevels(field, block);
  const families = attempt(2 * STEPS_PER_SECOND, () => familiesOf(field, block));
  if (!families) throw new NoClosedSpectrumError(block.length);
  const { values, vectors }: Eigensystem<Exact> = { values: [], vectors: [] };
  const image = (vector: readonly Exact[]): Exact[] => applyBlock(field, block, vector);
  for (const family of families) {
    const found: Exact[][] = [];
    for (const seed of seedsOf(field, block, family, families)) {
      const first = tidy(field, orthogonalPart(field, seed, found));
      if (!first) continue;
      // With a quadratic factor, v and H·v span a plane that H keeps.
      const second = tidy(field, orthogonalPart(field, image(first), [first]));
      found.push(first, ...(second ? [second] : []));
      const plane = [first, ...(second ? [second] : [])].map((vector) => unit(field, vector));
      const reduced = plane.map((row) => plane.map((column) => inner(field, row, image(column))));
      const solved = second ? twoLevels(field, reduced) : { values: reduced[0], vectors: [[field.one]] };
      values.push(...solved.values);
      vectors.push(...solved.vectors.map((weights) => combine(field, weights, plane)));
      if (found.length === family.states) break;
    }
  }
  if (values.length !== block.length) throw new NoClosedSpectrumError(block.length);
  return { values, vectors };
}

/**
 * [[a, t], [t*, b]] has the levels (a + b ∓ Δ)/2 with Δ = √((a − b)² + 4|t|²). Their amplitudes are α and β, with
 * α² = (1 + |a − b|/Δ)/2 and αβ = |t|/Δ.
 */
function twoLevels(field: Field, [[a, t], [, b]]: Block<Exact>): Eigensystem<Exact> {
  const { add, sub, mul, div, neg, one } = field;
  const coupling = field.root(field.re(mul(t, field.conj(t))));
  field.provisos.nonZero(coupling);
  const detuning = sub(a, b);
  const splitting = field.root(add(mul(detuning, detuning), mul(field.number(4), mul(coupling, coupling))));
  // Either choice of α is right on both sides of a = b, so this is no assumption.
  const isFlipped = (Math.sign(field.approximate(detuning).re) || Number(P.leadingInteger(detuning.num))) < 0;
  const tilt = div(isFlipped ? neg(detuning) : detuning, splitting);
  const [larger, smaller] = [add, sub].map((combined) => half(field, combined(one, tilt)));
  let [alpha, beta] = [field.root(larger), field.one];
  if (field.constant(tilt) === undefined) {
    const [key, root] = [F.keyOf(tilt), alpha];
    const amplitude = { kind: 'defined', role: 'angle', positive: true } as const;
    alpha = field.intern(`alpha ${key}`, () => ({
      ...amplitude,
      definition: root,
      radicand: larger,
      hint: { stem: 'alpha' },
    }));
    const [definition, square] = [div(coupling, mul(splitting, alpha)), P.sub(1n, P.pow(alpha.num, 2))];
    beta = field.intern(`beta ${key}`, () => ({
      ...amplitude,
      definition,
      radicand: smaller,
      square,
      hint: { stem: 'beta' },
    }));
    field.branch.establish(square);
  } else beta = field.root(smaller);
  if (isFlipped) [alpha, beta] = [beta, alpha];
  const phase = div(field.conj(t), coupling);
  return {
    values: [sub, add].map((combined) => half(field, combined(add(a, b), splitting))),
    vectors: [
      [beta, neg(mul(alpha, phase))],
      [alpha, mul(beta, phase)],
    ],
  };
}

/** The factors of det(λ − H), or nothing where one is of a degree above 2. */
function familiesOf(field: Field, block: Block<Exact>): Family[] | undefined {
  // In λ = (E − H₀₀)·scale the matrix is polynomial, and a common level has dropped out.
  const offset = block[0][0];
  const moved = block.map((row, j) => row.map((entry, k) => (j === k ? field.sub(entry, offset) : entry)));
  const scale = F.whole(moved.flat().reduce<P.Polynomial>((common, { den }) => lcm(common, den), 1n));
  const list = characteristic(
    field,
    moved.map((row) => row.map((entry) => field.mul(entry, scale))),
  );
  const lambda = field.atoms.length;
  const families: Family[] = [];
  for (const { base, exponent } of factor(
    P.node(
      lambda,
      list.map(({ num }) => num),
    ),
  ).factors) {
    for (const pending = [base]; pending.length > 0;) {
      const part = pending.pop() as P.Polynomial;
      const inLambda = P.coefficients(part, lambda).map(F.whole);
      const divisor = inLambda.length > 2 ? smallFactor(part, lambda) : undefined;
      if (divisor !== undefined) pending.push(divisor, P.divide(part, divisor));
      else if (inLambda.length > 3) return undefined;
      else families.push({ list: shifted(field, inLambda, scale, offset), states: exponent * (inLambda.length - 1) });
    }
  }
  return families;
}

/** The coefficients of det(λ − A), lowest first (Faddeev and LeVerrier). */
function characteristic(field: Field, matrix: Block<Exact>): Exact[] {
  // Most products have a factor 0, which costs time but no step of its own.
  spend(matrix.length ** 4 / 3);
  const indices = range(matrix.length);
  const list = [field.one];
  let columns = indices.map(() => indices.map(() => field.zero));
  for (const step of indices) {
    columns = columns.map((column, k) => applyBlock(field, matrix, column.with(k, field.add(column[k], list[0]))));
    list.unshift(
      field.div(
        total(
          field,
          indices.map((k) => columns[k][k]),
        ),
        field.number(-step - 1),
      ),
    );
  }
  return list;
}

/** The coefficients in E of a polynomial in λ = (E − offset)·scale. */
function shifted(field: Field, list: readonly Exact[], scale: Exact, offset: Exact): Exact[] {
  return list.reduceRight<Exact[]>((result, coefficient) => {
    const raised = addMultiple(field, [field.zero, ...result], field.neg(offset), [...result, field.zero]).map((part) =>
      field.mul(part, scale),
    );
    return raised.with(0, field.add(raised[0], coefficient));
  }, []);
}

/**
 * Vectors that span a family's states: each basis state, with the other families' factors applied to it. For one
 * level these are its projections, in order. For a pair of levels they are combined into their plainest form.
 */
function seedsOf(field: Field, block: Block<Exact>, family: Family, families: readonly Family[]): Exact[][] {
  const applied = (vector: Exact[], { list }: Family): Exact[] =>
    list.reduceRight<Exact[]>(
      (sum, coefficient) => addMultiple(field, applyBlock(field, block, sum), coefficient, vector),
      vector.map(() => field.zero),
    );
  const others = families.filter((other) => other !== family);
  const seeds = block.map((row, state) =>
    others.reduce(
      applied,
      row.map((_, k) => (k === state ? field.one : field.zero)),
    ),
  );
  if (family.list.length === 2) return seeds;
  let echelon: Exact[][] = [];
  const without = (vector: Exact[], row: Exact[]): Exact[] =>
    addMultiple(field, vector, field.neg(vector[row.findIndex((entry) => !field.isZero(entry))]), row);
  for (const seed of seeds) {
    const row = echelon.length < family.states ? tidy(field, echelon.reduce(without, seed)) : undefined;
    if (row) echelon = [...echelon.map((earlier) => without(earlier, row)), row];
  }
  return echelon;
}

/** The vector scaled to begin with 1, or nothing for the zero vector. */
function tidy(field: Field, vector: readonly Exact[]): Exact[] | undefined {
  const settled = vector.map((entry) => (field.negligible(entry) ? field.zero : entry));
  const first = settled.find((entry) => !field.isZero(entry));
  return first && settled.map((entry) => field.div(entry, first));
}

function unit(field: Field, vector: readonly Exact[]): Exact[] {
  const length = field.root(field.re(inner(field, vector, vector)));
  return vector.map((entry) => field.div(entry, length));
}
