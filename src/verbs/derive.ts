import { NoAnswerError } from '../base/errors.js';
import { latexOf, symbolTable } from '../latex/write.js';
import { defaultQuantities } from '../quantities/evaluate.js';
import { sizeOf } from '../simplify/present.js';
import { namesIn } from '../syntax/expression.js';
import type { Formula } from '../syntax/parse.js';
import { printPlain } from '../syntax/print.js';
import { noteResonances } from './closed-form-resonances.js';
import { closedFormsOf, presented, type ClosedForms } from './closed-forms.js';
import { stepsOf, type DerivationSteps } from './derivation-steps.js';
import { exactQuantities } from './derive-quantities.js';
import { exactProblem, withinBudget, type ExactOptions, type ExactProblem } from './exact-problem.js';
import type { Model } from './open.js';
import { readQuantities, resultOf, type Result } from './problem.js';
import { stateNames } from './tensor.js';
import { witness } from './witness.js';

/** Lowest terms of more than this many terms are given up, unless they were asked for. */
const LOWEST_TERMS_LIMIT = 3000;
/** A chain of definitions stands in for them while it has up to this many names and numbers. */
const STEPWISE_LIMIT = 20_000;

export type DeriveOptions = ExactOptions;

export interface Derivation extends Result, ClosedForms {
  readonly results: readonly { readonly quantity: string; readonly expression: string; readonly latex: string }[];
  /** Present where the result is a chain of definitions, and not in lowest terms. */
  readonly stepwise?: true;
  /** Present where no quantity was named. */
  readonly steps?: DerivationSteps;
}

/** Closed forms of quantities. Without any: the whole derivation, from the eigenstates to the currents. */
export function derive(model: Model, quantities: readonly string[] = [], options: DeriveOptions = {}): Derivation {
  const attempt = (stepwise: boolean, termLimit?: number) =>
    derivation(model, quantities, { ...options, stepwise }, termLimit);
  if (options.stepwise !== undefined) return attempt(options.stepwise).result;
  try {
    return attempt(false, LOWEST_TERMS_LIMIT).result;
  } catch (error) {
    if (!isOverBudget(error)) throw error;
    try {
      const { result, size } = attempt(true, STEPWISE_LIMIT);
      const warning =
        'in lowest terms the result is too long or past the budget, so it is a chain of definitions. ' +
        'For a shorter one, tie or fix parameters with --set; --lowest-terms insists on lowest terms';
      if (size <= STEPWISE_LIMIT) return { ...result, warnings: [...result.warnings, warning] };
    } catch (second) {
      if (!isOverBudget(second)) throw second;
    }
    throw error;
  }
}

function isOverBudget(error: unknown): boolean {
  return error instanceof NoAnswerError && error.reason === 'over-budget';
}

function derivation(
  model: Model,
  asked: readonly string[],
  options: ExactOptions,
  termLimit?: number,
): { result: Derivation; size: number } {
  const exact = exactProblem(model.describe(), options);
  const { steps, quantities, found, presentation } = withinBudget(exact, options, () => {
    const steps = asked.length === 0 && !exact.system.method.isScattering ? stepsOf(exact) : undefined;
    const quantities = readQuantities(asked.length > 0 ? asked : wholeDerivation(exact));
    const found = exactQuantities(exact, quantities);
    const values = found
      .flatMap((quantity) => quantity.values)
      .map((value) => (!options.stepwise && exact.field.negligible(value) ? exact.field.zero : value));
    noteResonances(exact, steps ? undefined : quantities);
    // The state and the currents of a whole derivation are written in the same names.
    const groups = asked.length > 0 ? values.map((value) => [value]) : [...(steps?.groups ?? []), values];
    return { steps, quantities, found, presentation: presented(exact, groups, termLimit) };
  });
  const written = presentation.groups.flat().slice(-found.flatMap(({ values }) => values).length);
  const expressions = found.map(({ values, join }) => join(written.splice(0, values.length)));
  const results = quantities.map((quantity, k) => ({ quantity, expression: expressions[k] }));
  witness(exact, presentation, results);
  warnOfCuts(exact, quantities);
  const names = [
    ...expressions.flatMap((part) => [...namesIn(part)]),
    ...presentation.definitions.map(({ name }) => name),
  ];
  const symbols = symbolTable([...names, ...exact.problem.parameters.symbols], exact.problem.symbols);
  const result: Derivation = {
    ...resultOf(exact.problem),
    ...(options.stepwise && { stepwise: true }),
    ...closedFormsOf(exact, presentation),
    results: results.map(({ quantity, expression }) => ({
      quantity: quantity.text,
      expression: printPlain(expression),
      latex: latexOf(expression, symbols),
    })),
    ...(steps && { steps: steps.fill(presentation.groups.map((group) => group.map(printPlain))) }),
  };
  return { result, size: sizeOf(presentation) };
}

/** A formula is used far from the model's values, where the last Fock state may count. A series seldom reaches it. */
function warnOfCuts({ problem }: ExactProblem, quantities: readonly Formula[]): void {
  if (quantities.every(({ expression }) => expression.kind === 'call' && expression.name === 'series')) return;
  for (const { name, kind, states } of problem.model.space.modes) {
    if (kind === 'boson')
      problem.warnings.add(`the closed form is for just ${states} Fock states of "${name}", not the whole oscillator`);
  }
}

/** The energies, the elements of ρ that are not 0, and the currents. */
function wholeDerivation({ system }: ExactProblem): string[] {
  const { populations, currents } = defaultQuantities(system);
  const { kind, order } = system.basis();
  if (system.method.isScattering || (kind === 'product' && system.model.space.modes.length > 0)) {
    return [...populations, ...currents];
  }
  const names = stateNames(system);
  const filled = system.stationary().state;
  const coherences = order.flatMap((a, k) =>
    order.slice(k + 1).flatMap((b) => (filled.get(a)?.has(b) ? [[a, b]] : [])),
  );
  return [
    ...(kind === 'eigen' ? order.map((a) => `energy(${names[a]})`) : []),
    ...[...order.map((a) => [a, a]), ...coherences].map(([a, b]) => `rho(${names[a]}, ${names[b]})`),
    ...currents.filter((current) => !current.startsWith('Q(')),
  ];
}
