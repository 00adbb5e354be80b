import { describe, expect, test } from 'vitest';
import { defineModel, evolve } from '../../src/index.js';
import { drivenPair, expectTrajectory, lindblad } from './models.js';

const upper = (model, times) => evolve(model, ['rho(e, e)'], { times });

describe('a short pulse', () => {
  const kick = (from, width) => drivenPair(`pulse(t, ${from}, ${from} + ${width})/${width}*X`);

  test('at time 0 is exact', () =>
    expectTrajectory(upper(kick(0, 1e-18), '2, inf'), 'rho(e, e)', () => Math.sin(1) ** 2));

  test('whose edges are rounded gets a warning', () => {
    const result = upper(kick(1, 1e-10), '2');
    expectTrajectory(result, 'rho(e, e)', () => Math.sin(1) ** 2, { absolute: 1e-6 });
    expect(result.warnings.join()).toContain('rounding leaves an error');
  });

  test.each([1e-13, 1e-15, 1e-18])('of length %s at time 1 is refused', (width) => {
    for (const times of ['2', 'inf']) expect(() => upper(kick(1, width), times)).toThrow('nearer to time 0');
  });
});

test.each([1e14, 1e18, 1e30])('an oscillation has lost its phase at time %s', (time) => {
  const hamiltonian = '0.7*(ketbra(g, e) + h.c.)';
  for (const model of [drivenPair('0.7*X'), lindblad(['g', 'e'], [], { hamiltonian, initial: 'ketbra(g, g)' })])
    expect(() => upper(model, [time])).toThrow('hangs on the rounding');
});

test('an oscillation that is damped after 1e12 periods comes to rest', () => {
  const model = drivenPair('0.7*X', {}, [['ketbra(g, e)', 1e-12]]);
  expectTrajectory(upper(model, '1e20'), 'rho(e, e)', () => 0.5);
});

describe.each([1e-10, 1e-13, 1e-17])('levels %s apart', (gap) => {
  const hamiltonian = `ketbra(a, a) + (1 + ${gap})*ketbra(b, b)`;

  test('beat', () => {
    const initial = '(ketbra(a, a) + ketbra(b, b) + ketbra(a, b) + ketbra(b, a))/2';
    const result = evolve(lindblad(['a', 'b'], [], { hamiltonian, initial }), ['re(rho(a, b))'], { times: [1 / gap] });
    expectTrajectory(result, 're(rho(a, b))', () => Math.cos(1) / 2);
  });

  test('leak from their dark state, also beside a second trap', () => {
    const model = lindblad([...'gabx'], [['ketbra(g, a) + ketbra(g, b)']], { hamiltonian, initial: 'ketbra(a, a)' });
    const result = evolve(model, ['rho(g, g)'], { times: [100, gap ** -2, Infinity] });
    expectTrajectory(result, 'rho(g, g)', (t) => 1 - Math.exp((-t * gap ** 2) / 2) / 2);
    expect(result.warnings).toEqual([]);
  });

  test.each(['perlind', 'redfield-no-p'])('leak under %s, where their eigenstates are mixtures', (method) => {
    const model = defineModel({
      levels: [...'gab'],
      parameters: { gap: 1 },
      hamiltonian: 'ketbra(a, a) + ketbra(b, b) + gap/2*(ketbra(a, b) + h.c.)',
      baths: { B: { kind: 'boson', operator: 'sqrt(2)*ketbra(g, a) + h.c.', rate: 1, T: 0 } },
      initial: 'ketbra(b, b)',
    });
    const result = evolve(model, ['avg(ketbra(b, b))'], { times: [gap ** -2], method, set: { gap } });
    expectTrajectory(result, 'avg(ketbra(b, b))', () => Math.exp(-1 / 2));
  });
});

test('a leak that is under way where the search for the limit ends is refused', () => {
  const rest = { hamiltonian: '(1 + 1e-19)*ketbra(b, b) + ketbra(a, a)', initial: 'ketbra(a, a)' };
  const model = lindblad([...'gabx'], [['ketbra(g, a) + ketbra(g, b)']], rest);
  expect(() => evolve(model, ['rho(g, g)'], { times: 'inf' })).toThrow('still drifts');
});
