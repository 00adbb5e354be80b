import type { Element } from '../kinetics/generator.js';
import { inComplexEntryNames } from '../stationary/entry-names.js';
import type { Exact } from '../symbolic/atoms.js';
import { printPlain } from '../syntax/print.js';
import { elementsOf, type Elements } from '../system/elements.js';
import { withEnoughDigits } from '../system/enough-digits.js';
import type { System } from '../system/system.js';
import { noteResonances } from './closed-form-resonances.js';
import { closedFormsOf, presented, type ClosedForms } from './closed-forms.js';
import { exactProblem, withinBudget, type ExactOptions, type ExactProblem } from './exact-problem.js';
import { modelProblem } from './model-problem.js';
import type { Model } from './open.js';
import { resultOf, toValue, type Result, type Value } from './problem.js';

export interface TensorOptions extends Omit<ExactOptions, 'stepwise'> {
  /** The whole generator 𝓛 of dρ/dt = 𝓛ρ in place of K. */
  readonly liouvillian?: boolean;
  /** Numbers at the model's values in place of closed forms. */
  readonly numeric?: boolean;
  /** Also the elements of ρ that are not coupled to the populations, such as those between particle numbers. */
  readonly all?: boolean;
}

/** A map on density matrices. An element takes ρ_cd to ρ_ab; its value is plain maths, or a number. */
export interface TensorElements {
  /** The elements of ρ that it acts on, as the names of two states. */
  readonly pairs: readonly (readonly [string, string])[];
  /** Those that are not 0. */
  readonly elements: readonly {
    readonly a: string;
    readonly b: string;
    readonly c: string;
    readonly d: string;
    readonly value: string | Value;
  }[];
}

export interface Tensor extends Result, ClosedForms, TensorElements {
  /** Whether the elements are those of 𝓛 and not of K. */
  readonly liouvillian: boolean;
  /** Eigenstates `psi0`, `psi1`, … or, where nothing depends on energies, the model's own states. */
  readonly basis: 'eigen' | 'product';
}

/** The tensor K of dρ_ab/dt = −i[H, ρ]_ab − Σ K_abcd·ρ_cd, or the whole Liouvillian. */
export function tensor(model: Model, options: TensorOptions = {}): Tensor {
  const { liouvillian = false } = options;
  if (options.numeric)
    return { ...numericTensor(model, options), liouvillian, variables: {}, definitions: [], assumptions: [] };
  const exact = exactProblem(model.describe(), options);
  return withinBudget(exact, { ...options, stepwise: true }, () => {
    const found = elementsOf(exact.system, options);
    noteResonances(exact);
    const presentation = presented(exact, [namedValues(exact, found.elements)]);
    return {
      ...resultOf(exact.problem),
      liouvillian,
      basis: exact.system.basis().kind,
      ...closedFormsOf(exact, presentation),
      ...tensorElements(exact.system, found, presentation.groups[0].map(printPlain)),
    };
  });
}

/** @internal */
export function namedValues({ field }: ExactProblem, elements: readonly Element<Exact>[]): Exact[] {
  return inComplexEntryNames(
    field,
    elements.map(({ value }) => value),
  );
}

/**
 * The names of the states of a system's basis, by index.
 * @internal
 */
export function stateNames<S, M>(system: System<S, M>): string[] {
  const { kind, labels } = system.basis();
  return labels.map((label) => (kind === 'eigen' ? `psi${label}` : label));
}

/** @internal */
export function tensorElements<S, M>(
  system: System<S, M>,
  { pairs, elements }: Elements<S>,
  values: readonly (string | Value)[],
): TensorElements {
  const names = stateNames(system);
  return {
    pairs: pairs.map(([a, b]) => [names[a], names[b]]),
    elements: elements.map(({ a, b, c, d }, k) => ({
      a: names[a],
      b: names[b],
      c: names[c],
      d: names[d],
      value: values[k],
    })),
  };
}

function numericTensor(model: Model, options: TensorOptions): Omit<Tensor, 'liouvillian' | keyof ClosedForms> {
  const problem = modelProblem(model.describe(), options);
  let describe!: (values: Value[]) => TensorElements & Pick<Tensor, 'basis'>;
  const values = withEnoughDigits(
    (arithmetic) => {
      const system = problem.system(arithmetic);
      const found = elementsOf(system, options);
      describe = (numbers) => ({ basis: system.basis().kind, ...tensorElements(system, found, numbers) });
      return found.elements.map(({ value }) => value);
    },
    (message) => void problem.warnings.add(message),
    'quick',
  );
  return { ...resultOf(problem), ...describe(values.map(toValue)) };
}
