import { magnitude, total } from '../algebra/functions.js';
import type { Complex } from '../algebra/scalars.js';
import {
  binding,
  checkArguments,
  evaluate,
  failAt,
  SCALAR_FUNCTIONS,
  type Call,
  type Scope,
} from '../model/evaluate.js';
import { inFormula } from '../model/setting.js';
import { doubles } from '../numeric/doubles.js';
import { children, namesIn, negate, type Expression } from '../syntax/expression.js';
import type { Formula } from '../syntax/parse.js';
import { add, ball, BALL_FUNCTIONS, inverse, mul, negative, power, UNKNOWN, type Ball } from './ball.js';
import type { Signal } from './equation.js';

/** A formula in time, with its units converted: `timeFormula` makes one. */
export interface TimeFormula {
  readonly formula: Formula;
  readonly variable: string;
  readonly scope: Scope<Complex>;
}

/** factor·node, where the node is a scalar function of time. */
export interface SignalTerm {
  readonly factor: Complex;
  readonly node: Expression;
}

/** Times. On an edge, the pulses that have it there may be 0 or 1. */
type Disc = Ball & { readonly isEdge?: true };

/** The scope that also knows `pulse(t, from, to)`, which is 1 for from ≤ t < to. Its bounds may be infinite. */
export function withPulses(scope: Scope<Complex>): Scope<Complex> {
  const extended: Scope<Complex> = {
    ...scope,
    functionNames: ['pulse', ...(scope.functionNames ?? [])],
    call(node, formula) {
      if (node.name !== 'pulse') return scope.call?.(node, formula);
      checkArguments(formula, node, ['t', 'from', 'to']);
      const [x, from, to] = node.args.map((argument) => evaluate(withInfinity(extended), formula, argument).re);
      return doubles.number(Number(from <= x && x < to));
    },
  };
  return extended;
}

export function withInfinity(scope: Scope<Complex>): Scope<Complex> {
  return scope.lookup('inf') ? scope : binding(scope, 'inf', doubles.number(Infinity));
}

/**
 * The sum of `terms`, by default the whole formula, as a real signal. `notReal` is called at a time where it is not.
 */
export function signalOf(
  source: TimeFormula,
  terms: readonly SignalTerm[] = [{ factor: doubles.one, node: source.formula.expression }],
  notReal: (time: number) => never = () => failAt(source.formula, source.formula.expression, 'the drive must be real'),
): Signal {
  const edges: number[] = [];
  const bounds = terms.map(({ factor, node }) => ({ factor: ball(factor), bound: bounder(source, node, edges) }));
  const boundOn = (disc: Disc): Ball => bounds.map(({ factor, bound }) => mul(factor, bound(disc))).reduce(add);
  return {
    edges,
    jumpAt: (edge) => 2 * boundOn({ ...ball(doubles.number(edge)), isEdge: true }).radius,
    at(time) {
      const values = terms.map(({ factor, node }) => doubles.mul(factor, valueAt(source, node, time)));
      const { re, im } = total(doubles, values);
      if (!Number.isFinite(re + im)) failAt(source.formula, terms[0].node, 'the drive is past the limit of 1e308');
      if (im !== 0 && Math.abs(im) > 1e-9 * Math.max(...values.map((value) => magnitude(doubles, value))))
        notReal(time);
      return re;
    },
    around(time, reach) {
      const { centre, radius } = boundOn(ball(doubles.number(time), reach));
      return { centre: centre.re, radius };
    },
  };
}

function valueAt({ formula, variable, scope }: TimeFormula, node: Expression, time: number): Complex {
  return inFormula(formula, () => evaluate(withPulses(binding(scope, variable, doubles.number(time))), formula, node));
}

/** The function that bounds a node on a disc of times. The edges of its pulses are added to `edges`. */
function bounder(source: TimeFormula, node: Expression, edges: number[]): (time: Disc) => Ball {
  if (!namesIn(node).has(source.variable)) {
    const fixed = ball(valueAt(source, node, 0));
    return () => fixed;
  }
  if (node.kind === 'name') return (time) => time;
  if (node.kind === 'call' && node.name === 'pulse') return pulseBounder(source, node, edges);
  const parts = children(node).map((part) => bounder(source, part, edges));
  const combine = operationOf(source, node);
  return (time) => combine(...parts.map((part) => part(time)));
}

function operationOf(source: TimeFormula, node: Expression): (...parts: Ball[]) => Ball {
  const conj = BALL_FUNCTIONS.get('conj') as (a: Ball) => Ball;
  switch (node.kind) {
    case 'sum':
      return (...parts) => parts.reduce(add);
    case 'product':
      return (...parts) => parts.reduce(mul);
    case 'quotient':
      return (a, b) => mul(a, inverse(b));
    case 'power':
      return power;
    case 'adjoint':
      return conj;
    case 'plusAdjoint':
      return (a) => add(a, node.sign > 0 ? conj(a) : negative(conj(a)));
    case 'call': {
      const known = SCALAR_FUNCTIONS.get(node.name);
      // Evaluating an unknown function gives the error with its suggestion.
      if (known) checkArguments(source.formula, node, known.parameters);
      else valueAt(source, node, 0);
      return BALL_FUNCTIONS.get(node.name) ?? failAt(source.formula, node, `${node.name} cannot depend on time`);
    }
    default:
      return negative;
  }
}

/** A bound that is crossed linearly in time gives an exact edge. Any other is found by ever shorter steps. */
function pulseBounder(source: TimeFormula, node: Call, edges: number[]): (time: Disc) => Ball {
  checkArguments(source.formula, node, ['t', 'from', 'to']);
  const unbounded = { ...source, scope: withInfinity(source.scope) };
  const [x, ...limits] = node.args;
  const [from, to] = limits.map((limit) => lineOf(unbounded, limit));
  if (from && to && from.slope === 0 && to.slope === 0 && from.offset > to.offset)
    failAt(source.formula, node, 'this pulse ends before it starts: write pulse(t, from, to)');
  const own: number[] = [];
  const gaps = limits.flatMap((limit) => {
    const gap: Expression = { kind: 'sum', terms: [x, negate(limit)] };
    const line = lineOf(unbounded, gap);
    if (line && Number.isFinite(line.offset / line.slope)) own.push(-line.offset / line.slope);
    return line || Math.abs(lineOf(unbounded, limit)?.offset ?? 0) === Infinity ? [] : [bounder(source, gap, edges)];
  });
  edges.push(...own);
  return (time) => {
    if (time.isEdge && own.includes(time.centre.re)) return ball(doubles.number(0.5), 0.5);
    return gaps.every((gap) => gap(time).least > 0) ? ball(valueAt(source, node, time.centre.re)) : UNKNOWN;
  };
}

interface Line {
  readonly offset: number;
  readonly slope: number;
}

/** The node as offset + slope·t, if it is written so. */
function lineOf(source: TimeFormula, node: Expression): Line | undefined {
  if (!namesIn(node).has(source.variable)) return { offset: valueAt(source, node, 0).re, slope: 0 };
  if (node.kind === 'name') return { offset: 0, slope: 1 };
  const parts = children(node).map((part) => lineOf(source, part));
  if (!parts.every((part) => part !== undefined)) return undefined;
  const [first, second] = parts;
  if (node.kind === 'negate') return { offset: -first.offset, slope: -first.slope };
  if (node.kind === 'sum') return parts.reduce((a, b) => ({ offset: a.offset + b.offset, slope: a.slope + b.slope }));
  if (node.kind === 'quotient' && second.slope === 0)
    return { offset: first.offset / second.offset, slope: first.slope / second.offset };
  if (node.kind !== 'product' || parts.filter(({ slope }) => slope !== 0).length > 1) return undefined;
  return parts.reduce((a, b) => ({ offset: a.offset * b.offset, slope: a.slope * b.offset + a.offset * b.slope }));
}
