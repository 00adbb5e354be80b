import { defineModel } from '../../src/index.js';
import { expectClose } from '../support/reference.js';

/** Levels under plain Lindblad jumps, each given as [operator, rate]. */
export function lindblad(levels, jumps, rest = {}) {
  const list = jumps.map(([operator, rate = 1]) => ({ operator, rate }));
  return defineModel({ levels, ...(list.length && { baths: { B: { kind: 'jumps', jumps: list } } }), ...rest });
}

/** Two levels that start in the lower one. X stands for σx in the drive. */
export function drivenPair(drive, rest = {}, jumps = []) {
  const formula = `H(t) = ${drive.replaceAll('X', '(ketbra(g, e) + ketbra(e, g))')}`;
  return lindblad(['g', 'e'], jumps, { initial: 'ketbra(g, g)', drive: formula, ...rest });
}

/** A column of an evolution against a function of time. */
export function expectTrajectory({ columns }, label, exact, tolerance = {}) {
  columns.time.forEach((time, row) => {
    const expected = exact(time === 'inf' ? Infinity : time);
    expectClose(columns[label][row], expected, {
      relative: 0,
      absolute: 1e-9,
      label: `${label} at ${time}`,
      ...tolerance,
    });
  });
}

/** The tolerance for a value that must keep its digits, however small it is. */
export const RELATIVE = { relative: 1e-8, absolute: 0 };
