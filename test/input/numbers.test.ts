// Values that doubles cannot give. Each is checked against a closed form.
import { Decimal } from 'decimal.js';
import { describe, expect, test, vi } from 'vitest';
import { defineModel, evolve, NoAnswerError, solve, sweep } from '../../src/index.js';
import * as ladder from '../../src/system/precision-ladder.js';
import { fermi, lead, MASTER_EQUATIONS } from '../kinetics/models.js';
import { expectClose } from '../support/reference.js';
import { refusalOf } from './files.js';

const relative = { relative: 1e-10, absolute: 0 };
const valueOf = (model, quantity, options) => solve(model, [quantity], options).values[quantity];

/** One level at 0 between equal leads, so I = (f_L − f_R)/2. `idle` adds modes that have their own lead. */
function level(left, right, idle = []) {
  return defineModel({
    parameters: { left, right },
    fermions: ['d', ...idle],
    hamiltonian: idle.length
      ? `${idle
          .slice(1)
          .map((mode, k) => `${idle[k]}'*${mode}`)
          .join(' + ')} + h.c.`
      : '0',
    baths: {
      L: lead('d', 1, 'left', 1),
      R: lead('d', 1, 'right', 1),
      ...(idle.length && { S: lead(idle[0], 1, 0, 1) }),
    },
  });
}

describe('a current far below the flows that cancel in it', () => {
  test.each([1e-8, 1e-15, 1e-30])('at a bias of %d', (bias) => {
    for (const options of MASTER_EQUATIONS.filter(({ lambShift }) => !lambShift))
      expectClose(valueOf(level(bias, 0), 'I(L)', options), bias / 8, { ...relative, label: options.method });
    const exact = { method: 'transmission' };
    const conductance = valueOf(level(0, 0), 'diff(I(L), left)', exact);
    expectClose(valueOf(level(bias, 0), 'I(L)', exact), bias * conductance, relative);
  });

  /** L keeps the dot half full. R reaches it only through a weight of e^(−depth). */
  const blockaded = defineModel({
    parameters: { depth: 200 },
    fermions: ['d'],
    baths: { L: lead('d', 1, 0, 1), R: { kind: 'jumps', jumps: [{ operator: 'd', rate: 'fermi(depth, 0, 1)' }] } },
  });

  test('in deep blockade', () => expectClose(valueOf(blockaded, 'I(L)'), fermi(200) / 2, relative));

  test('a long sweep says where it gives 0 for it', () => {
    const { columns, warnings } = sweep(blockaded, ['I(L)'], { vary: { depth: '20:200:12' } });
    expectClose(columns['I(L)'][0], fermi(20) / (2 + 2 * fermi(20)), relative);
    expect(columns['I(L)'].at(-1)).toBe(0);
    expect(warnings.join()).toMatch(/cancel to 13 digits, so it is given as 0/);
  });

  test.each([
    ['a short sweep', { vary: { depth: '20,200' } }],
    ['a sweep with digits', { vary: { depth: '20:200:12' }, digits: 12 }],
  ])('%s gives it', (_, options) => {
    const { columns, warnings } = sweep(blockaded, ['I(L)'], options);
    expectClose(columns['I(L)'].at(-1), fermi(200) / 2, relative);
    expect(warnings).toEqual([]);
  });

  test('a large model says how many digits hold', () => {
    const { values, warnings } = solve(level(1e-9, 0, ['a', 'b', 'c', 'e', 'f']), ['I(L)']);
    const digits = Number(/only about (\d+) digits/.exec(warnings.join())[1]);
    expect(digits).toBeGreaterThanOrEqual(3);
    expectClose(values['I(L)'], 1e-9 / 8, { relative: 10 ** (1 - digits), absolute: 0 });
  });

  test('in equilibrium it is exactly 0, without a warning', () => {
    expect(solve(level(0.3, 0.3), ['I(L)', 'I(L) + I(R)'])).toMatchObject({
      values: { 'I(L)': 0, 'I(L) + I(R)': 0 },
      warnings: [],
    });
  });
});

describe.each(['1e-13', '1e-20', '1e-60'])('levels %s apart', (gap) => {
  const vee = defineModel({
    levels: ['g', 'a', 'b'],
    hamiltonian: `ketbra(a, a) + (1 + ${gap})*ketbra(b, b)`,
    baths: { B: { kind: 'jumps', jumps: [{ operator: 'ketbra(g, a) + ketbra(g, b)' }] } },
    initial: 'ketbra(a, a)',
  });

  test('keep their gap', () => expectClose(valueOf(vee, 'energy(b) - energy(a)'), Number(gap), relative));

  test('leave no dark state', () => {
    for (const options of MASTER_EQUATIONS) expect(valueOf(vee, 'rho(g, g)', options)).toBe(1);
    expectClose(evolve(vee, ['rho(g, g)'], { times: [Infinity] }).columns['rho(g, g)'][0], 1);
  });
});

test('a coherence of 1e-12 keeps its digits', () => {
  const spin = defineModel({
    spins: ['q'],
    hamiltonian: 'sz(q) + 1e-12*sx(q)',
    baths: { B: { kind: 'boson', operator: 'sy(q)', T: 1 } },
  });
  expectClose(valueOf(spin, 'avg(sx(q))'), -1e-12 * Math.tanh(1), relative);
});

test('a derivative keeps its digits at high T, where every current nearly cancels', () => {
  const dots = defineModel({
    parameters: { x: 1 },
    fermions: ['a', 'b'],
    hamiltonian: "x*n(a) + (a'*b + h.c.) + 0.7*n(a)*n(b)",
    baths: { L: lead('a', 1e-4, 1, 1e5), R: lead('a + 0.5*i*b', 0.3, 0, 1e5) },
  });
  const slope = (more) => valueOf(dots, 'diff(I(L), x)', { method: 'pauli', ...more });
  expectClose(slope({}), slope({ digits: 30 }), relative);
});

test('a derivative leaves alone what a symmetry forbids, where the weight at E = 0 diverges', () => {
  const mirrored = defineModel({
    parameters: { x: 0.5 },
    levels: ['g', 'a', 'b'],
    hamiltonian: 'x*(|a><a| + |b><b|) + (1.2*|a><b| + 1.4*|g><a| + 1.4*|g><b| + h.c.)',
    baths: {
      L: { kind: 'jumps', jumps: [{ operator: '|g><a|', rate: 1 }] },
      P: { kind: 'boson', operator: '|a><a| - |b><b|', rate: 0.1, T: 1 },
    },
  });
  const [below, above] = [0.4999, 0.5001].map((x) => valueOf(mirrored, 'rho(a, a)', { set: { x } }));
  expectClose(valueOf(mirrored, 'diff(rho(a, a), x)'), (above - below) / 2e-4, { relative: 1e-6, absolute: 0 });
});

test('an energy of a large model stays in doubles, though it needs no density matrix', () => {
  const model = level(0, 0, [...'abcefghj']);
  const precise = vi.spyOn(ladder, 'converge');
  // Of one particle in a chain of eight.
  const lowest = -2 * Math.cos(Math.PI / 9);
  const energies = Object.values(solve(model, ['energy(psi1)']).values);
  expect(precise).not.toHaveBeenCalled();
  expect(energies).toEqual([expect.closeTo(lowest, 12)]);
  solve(level(1, 0), ['I(L)']);
  expect(precise).toHaveBeenCalled();
  precise.mockRestore();
});

describe('a loss of digits that no sum shows', () => {
  /** Under Pauli's equation the coherence is the small difference of two populations that rounding has moved. */
  const close = defineModel({
    parameters: { x: -0.38 },
    fermions: ['l', 'r'],
    hamiltonian: "(2.63 + x)*n(l) + (2.63 + x + 7.67e-10)*n(r) + 3.72e-5*(l'*r + h.c.)",
    baths: { L: lead('l', 1.14e-8, -0.14, 0.0157), R: lead('r', 3.28e-10, 0.26, 0.104) },
  });
  const [quantity, method] = ["avg(l'*r)", 'pauli'];
  const right = () => valueOf(close, quantity, { method, digits: 30 });

  test('solve confirms a small model anyway', () =>
    expectClose(valueOf(close, quantity, { method }), right(), relative));

  test('a long sweep finds it by a spot check, and its advice mends it', () => {
    const options = { method, vary: { x: '-0.38:-0.27:12' } };
    expect(sweep(close, [quantity], options).warnings.join()).toMatch(
      /spot check .* only \d right digits.* --digits 10/,
    );
    const { columns, warnings } = sweep(close, [quantity], { ...options, digits: 10 });
    expectClose(columns[quantity][0], right(), relative);
    expect(warnings).toEqual([]);
  });

  test('a large model warns of a population that cancels', () => {
    // A strong bath leaves a superposition of a and b almost dark, so the flow out of it cancels.
    const trap = (idle) =>
      defineModel({
        levels: ['g', 'a', 'b'],
        fermions: idle,
        hamiltonian: [
          '3.03*|a><a| + 3.030196*|b><b|',
          ...idle.slice(1).map((c, k) => `(${idle[k]}'*${c} + h.c.)`),
        ].join(' + '),
        baths: {
          L: { kind: 'boson', operator: '|g><a| + 0.47*|g><b|', rate: 2160, T: 0.0322 },
          R: { kind: 'boson', operator: '|g><b|', rate: 3.24e-14, T: 0.208 },
          S: lead(idle[0], 1, 0, 1),
        },
      });
    expect(valueOf(trap(['c']), 'avg(|a><a|)')).toBeLessThan(1e-9);
    expect(solve(trap(['c', 'd', 'e', 'f']), ['avg(|a><a|)']).warnings.join()).toMatch(/only about 0 digits hold/);
  });

  test('the cancelling tail of a driven cavity gets a warning only for a value that feels it', () => {
    const cavity = defineModel({
      bosons: { a: 20 },
      hamiltonian: "n(a) + 0.3*(a + a')",
      baths: { B: { kind: 'jumps', jumps: [{ operator: 'a', rate: 0.02, count: -1 }] } },
    });
    expect(solve(cavity, ['avg(n(a))', 'I(B)']).warnings).toEqual([]);
    expect(solve(cavity, ["avg(a'^9*a^9)"]).warnings.join()).toMatch(/known only to within 1e-\d\d/);
  });

  test('a large model warns of an average below the rounding', () => {
    const cold = level(-60, -60, ['a', 'b', 'c', 'e', 'f']);
    expect(solve(cold, ['avg(n(d))']).warnings.join()).toMatch(/may have no sure digit/);
    expect(solve(cold, ['avg(n(a))']).warnings).toEqual([]);
  });
});

test('what two baths cancel between them is 0, and not the rounding', () => {
  const bath = (operator) => ({ kind: 'boson', operator, T: 1, spectrum: 'nu(E) = E/(1 + E^2)' });
  const spin = defineModel({
    spins: ['q'],
    hamiltonian: '1000*sx(q) - 30*sz(q)',
    baths: { X: bath('sx(q)'), Z: bath('sz(q)') },
  });
  for (const quantity of ['rho(psi1, psi1)', 'K(psi0, psi0, psi0, psi1)']) expect(valueOf(spin, quantity)).toBe(0);
});

describe('rates that underflow', () => {
  const dot = (T, more = {}) =>
    defineModel({
      fermions: ['up', 'down'],
      hamiltonian: '-n(up) - n(down) + 2*n(up)*n(down)',
      baths: { L: lead(['up', 'down'], 1, 0, T) },
      ...more,
    });

  test('still take an evolution to its limit', () => {
    const { columns } = evolve(dot(0.001, { initial: 'n(up)*(1 - n(down))' }), ['avg(n(up))'], {
      times: [1e9, Infinity],
    });
    expect(columns['avg(n(up))']).toEqual([1, 0.5]);
  });

  test('are named where no arithmetic holds them', () =>
    expect(refusalOf(() => solve(dot(1e-20)))).toMatch(/^some rates underflow in any arithmetic/));

  test('are truly 0 at T = 0', () => expect(refusalOf(() => solve(dot(0)))).toMatch(/dimension 4,/));

  test('a weight may overflow on the way', () => {
    const weighted = defineModel({
      spins: ['q'],
      hamiltonian: 'n(q)',
      baths: { B: { kind: 'jumps', jumps: [{ operator: 'sx(q)', weight: 'f(E) = exp(-1000*E)/(1 + exp(-1000*E))' }] } },
    });
    expectClose(valueOf(weighted, 'log(avg(n(q)))'), -1000, relative);
  });
});

describe('digits', () => {
  const Real = Decimal.clone({ precision: 230 });
  const occupation = (x) => new Real(1).div(new Real(x).exp().plus(1));

  test.each([5, 200])('%d of them are right', (digits) => {
    const { decimals, values } = solve(level(0.1, -2), ['I(L)'], { digits });
    const current = occupation('-0.1').minus(occupation(2)).div(2);
    expect(decimals['I(L)']).toBe(current.toPrecision(digits));
    expect(values['I(L)']).toBe(current.toNumber());
  });

  test('they reach below the range of doubles, and 0 stays 0', () => {
    const { decimals } = solve(level(-1000, -1000), ['avg(n(d))', 'I(L)', 'sqrt(-2)', 'sin(pi)'], { digits: 20 });
    expect(Object.values(decimals)).toEqual([
      occupation(1000).toPrecision(20),
      '0',
      { re: '0', im: '1.4142135623730950488' },
      '0',
    ]);
  });

  test('a sine has them all, past the reach of the library that holds the digits', () => {
    // The last 30 of 600 digits, from mpmath.
    const { decimals } = solve(level(0, 0), ['sin(1)', 'cos(1000)'], { digits: 600 });
    expect(Object.values(decimals).map((text) => text.slice(-30))).toEqual([
      '682556632082335215441609164421',
      '328165815031207676277563028986',
    ]);
    expect(() => solve(level(0, 0), ['1/sin(pi)'])).toThrow(NoAnswerError);
  });

  test('a function takes an argument of any length', () => {
    // At 1/3, from mpmath.
    const quantities = ['sin', 'tanh'].map((name) => `${name}(0.${'3'.repeat(4900)})`);
    const { decimals } = solve(level(0, 0), quantities, { digits: 20 });
    expect(Object.values(decimals)).toEqual(['0.32719469679615224417', '0.32151273753163434472']);
  });

  test('a sweep holds 15 at most', () => {
    const swept = () => sweep(level(0, 0), ['I(L)'], { vary: { left: '0,1' }, digits: 16 });
    expect(refusalOf(swept)).toMatch(/limit of 15/);
  });

  test.each([0, 2.5, 801])('%d is refused', (digits) => {
    const message = `--digits must be a whole number from 1 to the limit of 800, but is ${digits}`;
    expect(refusalOf(() => solve(level(0, 0), [], { digits }))).toBe(message);
  });
});
