import { InputError, isUndefined } from '../base/errors.js';
import { SCALAR_FUNCTIONS } from '../model/evaluate.js';
import { CONSTANTS } from '../model/parameters.js';
import { QUANTITIES } from '../quantities/evaluate.js';
import type { Notation } from '../simplify/notation.js';
import { present, type Presentation } from '../simplify/present.js';
import type { Exact, Hint } from '../symbolic/atoms.js';
import { equal, whole } from '../symbolic/fraction.js';
import { variable } from '../symbolic/polynomial.js';
import { nodes, type Expression } from '../syntax/expression.js';
import { printPlain } from '../syntax/print.js';
import type { ExactProblem } from './exact-problem.js';

/** What every result in closed form holds beside its formulas. All expressions are plain maths with explicit `*`. */
export interface ClosedForms {
  /** What was put in place of parameters, where anything was. */
  readonly set?: Readonly<Record<string, string>>;
  /** The symbols that the formulas are functions of, each with the value that picked the branch. */
  readonly variables: Readonly<Record<string, number>>;
  /** In order of use. Each is in the parameters and earlier definitions. */
  readonly definitions: readonly { readonly name: string; readonly expression: string; readonly meaning?: string }[];
  /** Where the formulas hold. */
  readonly assumptions: readonly string[];
  /** With `symbolicSpectrum`: the energies and amplitudes that have no formula. */
  readonly unknowns?: readonly { readonly name: string; readonly meaning: string }[];
}

/**
 * Exact values as a physicist would print them, in the model's notation.
 * @internal
 */
export function presented(
  exact: ExactProblem,
  groups: readonly (readonly Exact[])[],
  termLimit?: number,
): Presentation {
  return present(exact.field, groups, notationOf(exact), termLimit);
}

/** @internal */
export function closedFormsOf(
  { problem, field }: ExactProblem,
  { definitions, conditions, words }: Presentation,
): ClosedForms {
  const { settings, symbols } = problem.parameters;
  const unknowns = definitions.flatMap(({ name, expression, meaning = '' }) => (expression ? [] : [{ name, meaning }]));
  return {
    ...(settings.length > 0 && {
      set: Object.fromEntries(settings.map(({ name, formula }) => [name, printPlain(formula.expression)])),
    }),
    variables: Object.fromEntries(symbols.map((name) => [name, field.approximate(field.symbol(name)).re])),
    definitions: definitions.flatMap(({ name, expression, meaning }) =>
      expression ? [{ name, expression: printPlain(expression), ...(meaning && { meaning }) }] : [],
    ),
    assumptions: [
      ...conditions.map(({ left, sign, right }) => `${printPlain(left)} ${sign} ${printPlain(right)}`),
      ...words,
    ],
    ...(unknowns.length > 0 && { unknowns }),
  };
}

/** Eₖ is the energy of ψₖ, and u + i·v its amplitude on a state of the model. */
function unknownsOf({ field, system }: ExactProblem): Map<number, Hint> {
  const hints = new Map<number, Hint>();
  if (!field.atoms.some(({ kind }) => kind === 'unknown')) return hints;
  const note = (value: Exact, hint: Hint): void => {
    const x = field.atoms.findIndex((atom, k) => atom.kind === 'unknown' && equal(value, whole(variable(k))));
    if (x >= 0 && !hints.has(x)) hints.set(x, hint);
  };
  const { states, order } = system.spectrum();
  order.forEach((state, k) => {
    const { energy, support, amplitudes } = states[state];
    note(energy, { stem: 'E', index: `${k}`, meaning: `the energy of ψ${k}` });
    amplitudes.forEach((amplitude, j) => {
      const [index, overlap] = [`${k}_${j + 1}`, `⟨${system.model.space.ket(support[j]).slice(1, -1)}|ψ${k}⟩`];
      const isReal = field.isZero(field.im(amplitude));
      note(field.re(amplitude), { stem: 'u', index, meaning: isReal ? overlap : `Re ${overlap}` });
      note(field.im(amplitude), { stem: 'v', index, meaning: `Im ${overlap}` });
    });
  });
  return hints;
}

function notationOf(exact: ExactProblem): Notation {
  const { system, scope } = exact;
  const { parameters, space } = system.model;
  const isPrintable = (expression: Expression): boolean =>
    nodes(expression).every((node) => {
      if (node.kind === 'call') return SCALAR_FUNCTIONS.has(node.name);
      if (node.kind !== 'name') return node.kind !== 'adjoint' && node.kind !== 'plusAdjoint';
      const formula = parameters.isDefinition(node.name) && parameters.formulaOf(node.name);
      return formula ? isPrintable(formula.expression) : CONSTANTS.has(node.name) || parameters.isSymbol(node.name);
    });
  const definitions = parameters.definitions.flatMap(({ name, formula: { expression } }) => {
    // One that holds a quantity names a result, and is no way to write one.
    if (nodes(expression).some((node) => node.kind === 'call' && QUANTITIES.has(node.name))) return [];
    try {
      return [{ name, value: scope.lookup(name) as Exact, ...(isPrintable(expression) && { formula: expression }) }];
    } catch (error) {
      // A setting can leave a definition without a value, as Omega=0 does to Gamma/(2*Omega).
      if (isUndefined(error) || (error instanceof InputError && parameters.settings.length > 0)) return [];
      throw error;
    }
  });
  return {
    definitions,
    unknowns: unknownsOf(exact),
    baths: system
      .reservoirs()
      .map(({ bath, mu, temperature }) => ({ name: bath.name, kind: bath.kind, mu, temperature })),
    taken: new Set([
      ...parameters.names,
      ...[...parameters.definitions, ...space.modes].map(({ name }) => name),
      ...system.model.symbols.keys(),
    ]),
  };
}
