import type { Complex } from '../algebra/scalars.js';
import { sparseMatrices, type Sparse } from '../algebra/sparse.js';
import { checkArguments, evaluate, failAt, type Call, type Scope } from '../model/evaluate.js';
import { eigenstateRank } from '../model/names.js';
import { nameOf, OPERATOR_FUNCTIONS, operatorMatrix } from '../model/operators.js';
import { inFormula } from '../model/setting.js';
import { doubles } from '../numeric/doubles.js';
import { ketEntries } from '../spectrum/spectrum.js';
import { children, literal, namesIn, nodes, type Expression } from '../syntax/expression.js';
import type { Formula } from '../syntax/parse.js';
import type { System } from '../system/system.js';

const TERM_LIMIT = 1000;

/** A scalar function of time, and the fixed operator that it multiplies, in the product basis. */
export interface OperatorTerm {
  readonly node: Expression;
  readonly matrix: Sparse<Complex>;
}

/**
 * An operator formula as Σ function(variable)·operator. Here `ketbra` also takes eigenstates, as in
 * `ketbra(psi0, psi1)`.
 */
export function operatorTerms<M>(
  system: System<Complex, M>,
  scope: Scope<Complex>,
  formula: Formula,
  variable?: string,
): OperatorTerm[] {
  const { space } = system.model;
  const matrices = sparseMatrices(doubles, space.size);
  const fixed = (matrix: Sparse<Complex>): OperatorTerm[] => [{ node: literal(1), matrix }];
  const varies = (node: Expression): boolean =>
    variable !== undefined &&
    !isOperatorCall(node) &&
    (node.kind === 'name' ? node.name === variable : children(node).some(varies));
  const isOperator = (node: Expression): boolean =>
    nodes(node).some(isOperatorCall) ||
    [...namesIn(node)].some((name) => name !== variable && space.modeIndex(name) >= 0);
  const isEigenKetbra = (node: Expression): node is Call =>
    node.kind === 'call' &&
    node.name === 'ketbra' &&
    node.args.some((state) => eigenstateRank(nameOf(state)) !== undefined && space.levelIndex(nameOf(state) ?? '') < 0);
  const isPlain = (node: Expression): boolean => !varies(node) && !nodes(node).some(isEigenKetbra);
  const scaled = (factor: Complex, terms: OperatorTerm[]): OperatorTerm[] =>
    terms.map(({ node, matrix }) => ({ node, matrix: matrices.scale(factor, matrix) }));
  const adjoint = (terms: OperatorTerm[]): OperatorTerm[] =>
    terms.map(({ node, matrix }) => ({ node: { kind: 'adjoint', operand: node }, matrix: matrices.adjoint(matrix) }));

  function multiplied(left: OperatorTerm[], right: OperatorTerm[]): OperatorTerm[] {
    if (left.length * right.length > TERM_LIMIT)
      failAt(formula, formula.expression, `multiplied out, this is past the limit of ${TERM_LIMIT} terms`);
    return left.flatMap((a) =>
      right.map((b) => ({
        node: { kind: 'product', factors: [a.node, b.node], span: b.node.span ?? a.node.span },
        matrix: matrices.mul(a.matrix, b.matrix),
      })),
    );
  }

  function ket(node: Expression): Sparse<Complex> {
    const name = nameOf(node) ?? '';
    const rank = eigenstateRank(name) ?? Infinity;
    if (space.levelIndex(name) >= 0 && space.modes.length === 0)
      return matrices.fromEntries([{ row: space.levelIndex(name), column: 0, value: doubles.one }]);
    if (rank >= space.size)
      failAt(formula, node, `one of the eigenstates psi0 to psi${space.size - 1} must stand here`);
    const { states, order } = system.spectrum();
    return matrices.fromEntries(ketEntries(states[order[rank]]));
  }

  function termsOf(node: Expression): OperatorTerm[] {
    if (isPlain(node)) return fixed(operatorMatrix(space, scope, formula, node));
    if (!isOperator(node)) return [{ node, matrix: operatorMatrix(space, scope, formula, literal(1)) }];
    if (isEigenKetbra(node)) {
      checkArguments(formula, node, ['a', 'b']);
      return fixed(matrices.mul(ket(node.args[0]), matrices.adjoint(ket(node.args[1]))));
    }
    switch (node.kind) {
      case 'sum':
        return node.terms.flatMap(termsOf);
      case 'negate':
        return scaled(doubles.number(-1), termsOf(node.operand));
      case 'adjoint':
        return adjoint(termsOf(node.operand));
      case 'plusAdjoint': {
        const terms = termsOf(node.operand);
        return [...terms, ...scaled(doubles.number(node.sign), adjoint(terms))];
      }
      case 'quotient':
        if (isOperator(node.denominator)) failAt(formula, node.denominator, 'an operator cannot divide');
        return multiplied(termsOf(node.numerator), termsOf({ ...node, numerator: literal(1) }));
      case 'product': {
        // The fixed operators stay one product, which may pass through states above `max_particles`.
        const operators = node.factors.filter(isOperator);
        const together = operators.every(isPlain) ? [{ ...node, factors: operators }] : operators;
        return [...node.factors.filter((factor) => !isOperator(factor)), ...together].map(termsOf).reduce(multiplied);
      }
      case 'power': {
        const count =
          varies(node.exponent) || isOperator(node.exponent) ? NaN : evaluate(scope, formula, node.exponent).re;
        if (!Number.isInteger(count) || count < 1 || count > 100)
          failAt(formula, node.exponent, "this operator's power must be a whole number from 1 to the limit of 100");
        return Array<OperatorTerm[]>(count).fill(termsOf(node.base)).reduce(multiplied);
      }
      default:
        return failAt(formula, node, 'a function cannot take an operator: multiply the operator by it');
    }
  }
  return inFormula(formula, () => termsOf(formula.expression));
}

function isOperatorCall(node: Expression): boolean {
  return node.kind === 'call' && OPERATOR_FUNCTIONS.includes(node.name);
}
