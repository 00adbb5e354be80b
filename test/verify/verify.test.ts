import { describe, expect, test } from 'vitest';
import { defineModel, render, solve, verify, type ClaimSpec, type Model } from '../../src/index.js';
import { modelIn, SERIAL, SERIAL_CURRENT } from './models.js';

const judged = (model: Model | undefined, claim: string | ClaimSpec) => verify({ model, claims: [claim] }).claims[0];
const current = (equals: string, more: ClaimSpec = {}) => judged(SERIAL, { quantity: 'I(L)', equals, ...more });
const identity = (claim: string) => verify({ parameters: { x: 1, y: 2 }, claims: [claim] }).claims[0];

const qubit = defineModel({
  parameters: { w: 1, gamma: 1, T: 2 },
  spins: ['q'],
  hamiltonian: 'w*n(q)',
  baths: { B: { kind: 'boson', operator: 'q', rate: 'gamma', T: 'T' } },
});

describe('proved', () => {
  test('states the branch, and nothing that an earlier claim assumed', () => {
    const claims = [`I(L) = ${SERIAL_CURRENT} + abs(t)^3 - abs(t^3)`, `I(L) = ${SERIAL_CURRENT}`];
    expect(verify({ model: SERIAL, claims }).claims).toMatchObject([
      { verdict: 'proved', assumptions: ['Gamma_L > 0', 'Gamma_R > 0', 't > 0'] },
      { verdict: 'proved', assumptions: ['Gamma_L > 0', 'Gamma_R > 0'] },
    ]);
  });

  test("keeps a parameter apart from a function's variable of the same name", () => {
    const define = ['g(x) = x + E', 'f(E) = g(2*E)'];
    const { claims } = verify({ parameters: { E: 3 }, define, claims: ['f(1) = 3', 'f(1) = 2 + E'] });
    expect(claims.map(({ verdict }) => verdict)).toEqual(['refuted', 'proved']);
  });

  test("states nothing that an earlier claim's quantity assumed", () => {
    const claims = [`abs(t)*I(L) = abs(t)*${SERIAL_CURRENT}`, `I(L) = ${SERIAL_CURRENT}`];
    expect(verify({ model: SERIAL, claims }).claims).toMatchObject([
      { verdict: 'proved', assumptions: ['Gamma_L > 0', 'Gamma_R > 0', 't > 0'] },
      { verdict: 'proved', assumptions: ['Gamma_L > 0', 'Gamma_R > 0'] },
    ]);
  });

  test.each([
    '$\\rho_{11} = \\frac12 [1 - \\tanh(w/(2T))]$',
    'K(psi0, psi1, psi0, psi1) = $\\frac{\\gamma}{2}\\coth\\frac{w}{2T}$',
    'avg(n(q)) = exp(-w/(2*T))/(2*cosh(w/(2*T)))',
    'avg(n(q)) = fermi(w, 0, T)',
    'log(rho(psi0, psi0)/rho(psi1, psi1)) = w/T',
  ])('whatever functions an occupation is written in: %s', (claim) => {
    expect(judged(qubit, claim).verdict).toBe('proved');
  });

  test.each([
    'digamma(x + 2) = digamma(x) + 1/x + 1/(x + 1)',
    'polygamma(1, x + i*y) = polygamma(1, x - 1 + i*y) - 1/(x - 1 + i*y)^2',
    'im(digamma(1 + i*y)) = pi/(2*tanh(pi*y)) - 1/(2*y)',
    'im(digamma(i*y)) = pi/(2*tanh(pi*y)) + 1/(2*y)',
    'sqrt(sqrt(x^2 + y^2) + x)*sqrt(sqrt(x^2 + y^2) - x) = abs(y)',
    'log(12*x^2) = 2*log(2) + log(3) + log(x^2)',
  ])('%s', (claim) => expect(identity(claim).verdict).toBe('proved'));
});

describe('refuted', () => {
  test('gives a simple point at which solve finds both numbers, and the derived formula', () => {
    const { verdict, passed, counterexample, derived } = current(SERIAL_CURRENT.replace('/4', '/2'));
    expect([verdict, passed]).toEqual(['refuted', false]);
    const { parameters, ...found } = counterexample!;
    expect(Object.values(parameters).every((value) => Number.isInteger(2 * Number(value)))).toBe(true);
    const { values } = solve(SERIAL, ['I(L)', SERIAL_CURRENT.replace('/4', '/2'), derived!], { set: parameters });
    [found.derived, found.claimed, found.derived].forEach((value, k) =>
      expect(Object.values(values)[k]).toBeCloseTo(value as number, 12),
    );
  });

  test('says what the derived formula assumes', () => {
    const result = verify({ parameters: { x: 1, y: 2 }, claims: ['abs(x - y) = 2*y - x'] });
    expect(render(result)).toMatch(/Derived:\s+abs\(x - y\) = y - x\s+The derived formula assumes: (y > x|x < y)\n/);
  });

  test.each([
    [' + 1e-25', '1e-25'],
    [' - 1e-300', '-1e-300'],
  ])('an error of%s', (error, difference) => {
    expect(current(SERIAL_CURRENT + error)).toMatchObject({
      verdict: 'refuted',
      counterexample: { difference },
      repair: SERIAL_CURRENT,
    });
  });

  test.each(['1/3', SERIAL_CURRENT.replace('epsilon^2', 'epsilon')])(
    '%s, which holds at the model’s values',
    (formula) => {
      expect(solve(SERIAL, [`I(L) - ${formula}`]).values[`I(L) - ${formula}`]).toBeCloseTo(0, 14);
      expect(current(formula).verdict).toBe('refuted');
    },
  );

  test.each([
    [SERIAL_CURRENT.replace('epsilon^2', 'epsilon*abs(epsilon)'), 'epsilon > 0'],
    [SERIAL_CURRENT.replace('t^2', 't*sqrt(t^2)'), 't > 0'],
    [`${SERIAL_CURRENT} + abs(epsilon - 1000) + epsilon - 1000`, 'epsilon < 1000'],
  ])('%s, which holds on one branch only, unless that is assumed', (formula, assumption) => {
    expect(current(formula)).toMatchObject({ verdict: 'refuted', reason: expect.stringContaining(assumption) });
    expect(current(formula, { assume: [assumption] }).verdict).toBe('proved');
  });

  test('a sign that the derivation assumes, but on which the quantity does not depend', () => {
    const dot = modelIn('double-dot');
    const claim = (equals: string) => judged(dot, { quantity: 'energy(psi1)*energy(psi2)', equals }).verdict;
    expect([claim('Vg^2 - Omega*abs(Omega)'), claim('Vg^2 - Omega^2')]).toEqual(['refuted', 'proved']);
    // The lower level does depend on it.
    expect(judged(dot, 'energy(psi1) = Vg - Omega')).toMatchObject({ verdict: 'proved', assumptions: ['Omega > 0'] });
  });
});

describe('printed numbers', () => {
  test.each([
    ['0.333', 'agrees', undefined],
    ['0.3', 'agrees', undefined],
    ['$3.33\\times10^{-1}$', 'agrees', undefined],
    ['0.334', 'refuted', '0.333'],
    ['0.3330', 'refuted', '0.3333'],
    ['-3.3e-1', 'refuted', '3.3e-1'],
    ['0.33 + 0.01*i', 'refuted', '0.33 + 0.00*i'],
    [`0.${'3'.repeat(60)}4`, 'refuted', `0.${'3'.repeat(61)}`],
  ])('%s %s', (equals, verdict, repair) => {
    const result = current(equals);
    expect([result.verdict, result.repair]).toEqual([verdict, repair]);
  });

  test('a part that is not printed must round to 0', () => {
    expect(judged(SERIAL, 'I(L) + i/10 = 0.33').repair).toBe('0.33 + 0.10*i');
  });

  test('a decimal that is an identity is proved, and "rounded" overrules the look', () => {
    expect(judged(SERIAL, 'I(L)/I(R) = -1.0').verdict).toBe('proved');
    expect(current('0.333', { rounded: false }).verdict).toBe('refuted');
    expect(current('0.17*Gamma_R', { rounded: true }).verdict).toBe('agrees');
    expect(current('0.17*Gamma_R').verdict).toBe('refuted');
  });
});

describe('without a closed form', () => {
  const triple = defineModel({
    parameters: { a: 1, b: 2, t: 1, Gamma: 1, T: 2, V: 1 },
    levels: { empty: 0, p: 1, q: 1, r: 1 },
    hamiltonian: 'a*ketbra(p, p) + b*ketbra(q, q) + t*(ketbra(p, q) + ketbra(q, r) + h.c.)',
    baths: {
      L: { kind: 'fermion', operator: 'ketbra(empty, p)', rate: 'Gamma', mu: 'V', T: 'T' },
      R: { kind: 'fermion', operator: 'ketbra(empty, r)', rate: 'Gamma', mu: 0, T: 'T' },
    },
  });

  test('a true claim only agrees, and a false one is still refuted', () => {
    const claims = ['I(L) = -I(R)', 'I(L) = -I(R)*(1 + 1e-25)', 'I(L) = -I(R)*abs(t)/t'];
    const [right, ...wrong] = verify({ model: triple, claims }).claims;
    expect(right).toMatchObject({
      verdict: 'agrees',
      passed: true,
      digits: 38,
      reason: expect.stringContaining('square roots'),
    });
    expect(right.points).toBeGreaterThan(15);
    expect(wrong).toMatchObject([
      { verdict: 'refuted', repair: '-I(R)', repairVerdict: 'agrees' },
      { verdict: 'refuted' },
    ]);
  });

  test('a model of 70 unknowns is solved to as many digits', () => {
    const exact = '2*g^2*Gamma*(f_L - f_R)/(4*g^2 + Gamma^2 + 3*Gamma*kappa)';
    const claims = [`I(L) = ${exact} + 1e-35`];
    const [result] = verify({ model: modelIn('xx-chain', 'model-4'), claims, budget: 1e-4 }).claims;
    expect(result).toMatchObject({ counterexample: { difference: '1e-35' }, repair: exact, repairVerdict: 'agrees' });
  });
});

test('undecided says why', () => {
  const dark = defineModel({
    parameters: { gamma: 1 },
    levels: ['g', 'a', 'b'],
    baths: { B: { kind: 'jumps', jumps: [{ operator: 'ketbra(g, a)', rate: 'gamma' }] } },
  });
  expect(judged(dark, 'rho(g, g) = 1')).toMatchObject({
    verdict: 'undecided',
    passed: false,
    reason: expect.stringContaining('not unique'),
  });
  expect(current('1/(t - t)').reason).toContain('division by zero');
  expect(current(`${SERIAL_CURRENT} + exp(-2000*(1 + t^2))`).reason).toContain('leaves a remainder');
});
