import { groupBy } from '../base/collections.js';
import type { Exact } from '../symbolic/atoms.js';
import { attempt, STEPS_PER_SECOND } from '../symbolic/budget.js';
import type { Field } from '../symbolic/field.js';
import { whole } from '../symbolic/fraction.js';
import * as P from '../symbolic/polynomial.js';
import { leafCount, literal, namesIn, negate, type Expression } from '../syntax/expression.js';
import { printPlain } from '../syntax/print.js';
import { hiddenFactors, type Hidden } from './hidden-conditions.js';
import type { Notation } from './notation.js';
import { shareParts, type Definition } from './sharing.js';
import { plainSum, termsIn } from './shorten.js';
import { withoutLeadingMinus } from './tidy.js';
import { Vocabulary } from './vocabulary.js';
import { Writer } from './writer.js';

/** A denominator of up to this many names and numbers is spelt out among the conditions. */
const SHORT_CONDITION = 8;
const SECOND_TRY_SIZE = 400;

const OPEN_DENOMINATORS = 'no denominator is 0';
const UNIQUE_STATE = 'the stationary state is unique';

export interface Condition {
  readonly left: Expression;
  readonly sign: '>' | '<' | '!=';
  readonly right: Expression;
}

export interface Presentation {
  /** In the shape of the values. */
  readonly groups: readonly (readonly Expression[])[];
  /** In order of use. */
  readonly definitions: readonly Definition[];
  readonly conditions: readonly Condition[];
  /** Further conditions, which are too long to be listed or are no relation between formulas. */
  readonly words: readonly string[];
}

/**
 * Writes exact values as a physicist would print them: factored, and in a few abbreviations. The values of a group,
 * such as the entries of a matrix, are written in the same names. A group of more terms than `termLimit` is over budget.
 */
export function present(
  field: Field,
  groups: readonly (readonly Exact[])[],
  notation: Notation,
  termLimit = Infinity,
): Presentation {
  const writtenWith = (keepsAngles: boolean) => {
    const writer = new Writer(field, new Vocabulary(field, notation, keepsAngles), termLimit);
    const written = groups.map((values) => writer.results(values));
    const withHidden = (hidden: readonly Hidden[]): Presentation =>
      presentWith(field, written, notation, writer, hidden);
    const draft = withHidden([{}, { ofState: true }]);
    return { writer, withHidden, draft, size: sizeOf(draft) };
  };
  const first = writtenWith(true);
  // Where mixing amplitudes come only as α·β and α² − β², the coupling and the detuning say it more simply.
  const hasAngles = field.atoms.some((atom) => atom.kind === 'defined' && atom.role === 'angle');
  const second = hasAngles && first.size <= SECOND_TRY_SIZE && attempt(STEPS_PER_SECOND / 2, () => writtenWith(false));
  const { writer, withHidden, draft } = second && second.size < 0.9 * first.size ? second : first;
  // The draft has the hidden conditions in words, which serves where the budget is spent.
  return attempt(Infinity, () => withHidden(hiddenFactors(field, writer, groups.length > 0))) ?? draft;
}

/** The count of names and numbers, definitions included. */
export function sizeOf({ groups, definitions }: Presentation): number {
  const all = [...groups.flat(), ...definitions.flatMap(({ expression }) => expression ?? [])];
  return all.reduce((size, expression) => size + leafCount(expression), definitions.length);
}

function presentWith(
  field: Field,
  written: readonly (readonly Expression[])[],
  notation: Notation,
  writer: Writer,
  factors: readonly Hidden[],
): Presentation {
  const results = written.flat();
  const positive = field.branch.essentialAssumptions().map((p) => writer.condition(p));

  const printed = [...results, ...[...writer.closure(results)].flatMap((x) => writer.abbreviation(x).expression ?? [])];
  const divisors = new Map(printed.flatMap((part) => writer.divisors.get(part) ?? []).map((p) => [P.keyOf(p), p]));
  const open = [...divisors.values()].filter((p) => !writer.isNonZero(p));
  const spelt = (p?: P.Polynomial): Expression | undefined => {
    const expression = p !== undefined && P.termCount(p) <= SHORT_CONDITION / 2 && writer.plain(whole(p));
    if (!expression || leafCount(expression) > SHORT_CONDITION) return undefined;
    return expression.kind === 'power' ? expression.base : expression;
  };
  const shown = open.map(spelt);
  const hidden = factors.map((each) => ({ ...each, text: spelt(each.factor) }));
  const nonZero = [...shown, ...hidden.map(({ text }) => text)].filter((text) => text !== undefined);
  const unlisted = hidden.filter(({ text }) => !text);
  const showsOpen = shown.includes(undefined) || printed.some((part) => !writer.divisors.has(part) && isFraction(part));

  const shared = shareParts(results, [...positive, ...nonZero], writer.abbreviation, notation.taken);
  const expressions = [...shared.expressions];
  const conditions = shared.asides.map((expression, k): Condition => {
    const unsigned = expression.kind === 'negate' ? expression.operand : expression;
    return k < positive.length ? comparison(expression, '>') : comparison(unsigned, '!=');
  });
  const bodies = shared.definitions.flatMap(({ expression }) => expression ?? []);
  return {
    groups: written.map((group) =>
      expressions.splice(0, group.length).map((part) => (group.length > 1 ? part : withoutLeadingMinus(part))),
    ),
    definitions: [
      ...typedDefinitions(notation, [...shared.expressions, ...shared.asides, ...bodies]),
      ...shared.definitions,
    ],
    // a > b already says a ≠ b.
    conditions: [...groupBy(conditions, sidesOf).values()].map(([first]) => first),
    words: [
      ...(showsOpen || unlisted.some(({ ofState }) => !ofState) ? [OPEN_DENOMINATORS] : []),
      ...(unlisted.some(({ ofState, isPole }) => ofState && !(isPole && showsOpen)) ? [UNIQUE_STATE] : []),
      ...field.provisos.words,
    ],
  };
}

/** The user's definitions that the expressions need, as they were typed. */
function typedDefinitions({ definitions }: Notation, expressions: readonly Expression[]): Definition[] {
  const used = new Set(expressions.flatMap((expression) => [...namesIn(expression)]));
  const found = new Map<string, Definition>();
  const add = (wanted: string): void => {
    const formula = definitions.find(({ name }) => name === wanted)?.formula;
    if (!formula || found.has(wanted)) return;
    namesIn(formula).forEach(add);
    found.set(wanted, { name: wanted, expression: formula });
  };
  for (const { name } of definitions) if (used.has(name)) add(name);
  return [...found.values()];
}

/** `expression` against 0, with the negative terms taken to the right: μ_L > μ_R. */
function comparison(expression: Expression, sign: '>' | '!='): Condition {
  const terms = termsIn(expression);
  const left = terms.filter((term) => term.kind !== 'negate');
  const right = terms.filter((term) => term.kind === 'negate').map(negate);
  const isReversed = left.length === 0 || (left.length === 1 && left[0].kind === 'number');
  const [first, second] = (isReversed ? [right, left] : [left, right]).map((side) =>
    side.length ? plainSum(side) : literal(0),
  );
  return { left: first, sign: isReversed && sign === '>' ? '<' : sign, right: second };
}

function sidesOf({ left, right }: Condition): string {
  return [left, right].map(printPlain).sort().join('|');
}

function isFraction(expression: Expression): boolean {
  if (expression.kind === 'negate') return isFraction(expression.operand);
  return expression.kind === 'quotient' && namesIn(expression.denominator).size > 0;
}
