import { NoAnswerError } from '../base/errors.js';
import { present } from '../simplify/present.js';
import { STEPS_PER_SECOND, withBudget } from '../symbolic/budget.js';
import { printPlain } from '../syntax/print.js';
import { closedFormsOf, presented } from '../verbs/closed-forms.js';
import type { Claim } from './claim.js';
import type { ClosedForm } from './closed-form.js';
import type { ClaimResult } from './result.js';

/** A longer formula tells a reader nothing about a misprint. */
const TERM_LIMIT = 400;

type Shown = Pick<ClaimResult, 'assumptions' | 'definitions' | 'derived'>;

/** The branch on which a proof holds: what the derivation and the claim assumed, and what the user did. */
export function assumptionsOf({ setup }: Claim, { exact }: ClosedForm): Shown {
  const taken = new Set(exact.scope.names());
  const conditions = present(exact.field, [], { taken, definitions: [], baths: [], unknowns: new Map() });
  // No proof says anything of a denominator that is 0.
  const { assumptions, definitions } = closedFormsOf(exact, { ...conditions, words: [] });
  const stated = setup.setting.conditions.map(({ text }) => text);
  return {
    assumptions: [...new Set([...assumptions, ...stated])].sort(),
    ...(definitions.length > 0 && { definitions }),
  };
}

/** The closed form of one entry's quantity, in the user's abbreviations, if it is in reach. */
export function derivedFormula(closed: ClosedForm, entry: number): Shown {
  const { exact, values } = closed;
  if (!values) return {};
  try {
    const presentation = withBudget(2 * STEPS_PER_SECOND, () => presented(exact, [[values[entry]]], TERM_LIMIT));
    const { assumptions, definitions } = closedFormsOf(exact, presentation);
    return { derived: printPlain(presentation.groups[0][0]), definitions, assumptions };
  } catch (error) {
    if (error instanceof NoAnswerError) return {};
    throw error;
  }
}
