import type { Scalars } from '../algebra/scalars.js';
import { observe } from '../algebra/scale.js';
import { range } from '../base/collections.js';
import { isUndefined } from '../base/errors.js';
import type { System } from './system.js';

/** The probability of the last Fock state is about the relative error that the cut leaves in an average. */
const SEVERITIES = [
  { above: '1e-3', harm: 'the results depend on that cut' },
  { above: '1e-6', harm: 'the later digits depend on that cut' },
] as const;

/** An index of SEVERITIES, or −1. A closed form may have no value to judge, as where the model's T is 0. */
function severityOf<S>(scalars: Scalars<S>, probability: S): number {
  try {
    return observe(scalars, [probability], ([{ re }]) => SEVERITIES.findIndex(({ above }) => re > Number(above)));
  } catch (error) {
    if (isUndefined(error)) return -1;
    throw error;
  }
}

/** Warns of each boson that reaches its last Fock state. A closed form is judged at the model's values. */
export function warnIfCutOff<S, M>(system: System<S, M>, state: M): void {
  const { scalars } = system;
  const { space } = system.model;
  space.modes.forEach(({ name, kind, states }, mode) => {
    if (kind !== 'boson') return;
    const projector = system.derived(`last Fock state of ${name}`, () => {
      const last = range(space.size).filter((index) => space.states[index].occupations[mode] === states - 1);
      return system.basis().represent(new Map(last.map((index) => [index, new Map([[index, scalars.one]])])));
    });
    const { trace, mul } = system.matrices();
    const severity = severityOf(scalars, trace(mul(projector, state)));
    if (severity < 0) return;
    const { above, harm } = SEVERITIES[severity];
    system.arithmetic.warn(
      `the last of the ${states} Fock states of "${name}" has a probability above ${above}, so ${harm}. ` +
        'Give it more states under "bosons"',
    );
  });
}
