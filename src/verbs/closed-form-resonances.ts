import { nodes } from '../syntax/expression.js';
import type { Formula } from '../syntax/parse.js';
import type { ExactProblem } from './exact-problem.js';

const DISTINCT_TRANSITIONS = 'no two transition energies coincide by accident';

/**
 * The secular equation gains terms where two transition energies meet. The stationary state feels that only where two
 * levels of a sector do, and the order of the levels rules that out only within a particle number. Without
 * `quantities`, the result is the tensor.
 * @internal
 */
export function noteResonances({ field, system }: ExactProblem, quantities?: readonly Formula[]): void {
  const { method, model } = system;
  if (!method.keepsOnlyResonances || method.populationsOnly) return;
  const holdsTensor = (formula?: Formula): boolean =>
    formula !== undefined &&
    nodes(formula.expression).some((node) =>
      node.kind === 'name'
        ? model.parameters.isDefinition(node.name) && holdsTensor(model.parameters.formulaOf(node.name))
        : node.kind === 'call' && ['K', 'liouvillian'].includes(node.name),
    );
  if (quantities?.some(holdsTensor) ?? true) field.provisos.words.add(DISTINCT_TRANSITIONS);
  const { particles } = model.space;
  for (const sector of system.sectors()) {
    for (const a of sector)
      for (const b of sector) if (particles[a] > particles[b]) field.provisos.nonZero(system.eigenbasis().gap(a, b));
  }
}
