import { describe, expect, test } from 'vitest';
import { defineModel, derive, parseModel, solve, verify } from '../../src/index.js';
import { derivation, expectClose } from '../support/reference.js';
import { exactly, level, spinfulDot, valueOf } from './support.js';

const dots = derivation('double-dot');
const bare = defineModel({
  parameters: { x: 0.3, a: 0.8 },
  levels: ['g', 'e'],
  baths: { B: { kind: 'jumps', jumps: [{ operator: 'ketbra(g, e)' }] } },
});

/** In numbers and as an exact identity. */
function expectEqual(model, quantity, formula, options = {}) {
  expectClose(valueOf(model, quantity, options), valueOf(model, formula, options), { label: quantity });
  expect(exactly(model, `${quantity} - (${formula})`, options).isZero, quantity).toBe(true);
}

describe('functions', () => {
  test.each([
    ['series(sqrt(a^2 + x), x, 2)', 'a + x/(2*a) - x^2/(8*a^3)'],
    ['series(sqrt(x + x^2), x, 2)', 'sqrt(x)*(1 + x/2)'],
    ['series(1/sin(x), x, 3)', '1/x + x/6 + 7*x^3/360'],
    ['series(exp(i*x) + cosh(x), x, 2)', '2 + i*x'],
    ['series(tanh(a + x), x, 1)', 'tanh(a) + x*(1 - tanh(a)^2)'],
    ['series(x^x, x, 2)', '1 + x*log(x) + x^2*log(x)^2/2'],
    ['series((x + x^2)^(1/3), x, 1)', 'x^(1/3)'],
    ['series((sin(x + x^9) - sin(x))^(1/3), x, 3)', 'x^3'],
    ['series(fermi(x, 0, a), x, 5)', '1/2 - x/(4*a) + (x/a)^3/48 - (x/a)^5/480'],
    ['series(bose(x, a), x, 3)', 'a/x - 1/2 + x/(12*a) - (x/a)^3/720'],
    ['series(bose(a + x, 1), x, 2)', 'bose(a, 1)*(1 - (1 + bose(a, 1))*(x - x^2*(1/2 + bose(a, 1))))'],
    ['series(digamma(x), x, 1)', '-1/x + digamma(1) + x*polygamma(1, 1)'],
    ['series(digamma(1/x), x, 4)', '-log(x) - x/2 - x^2/12 + x^4/120'],
    ['series(polygamma(2, 1/x), x, 6)', '-x^2 - x^3 - x^4/2 + x^6/6'],
    ['series(digamma(1/2 + i/x), x, 2)', '-log(x) + i*pi/2 - x^2/24'],
    ['series(1/(1 - x) + exp(-1/x), x, 1)', '1 + x'],
    ['limit((1 - cos(x))/x^2, x, 0)', '1/2'],
    ['limit((x^2 - a^2)/(x - a), x, a)', '2*a'],
    ['limit((1 + a/x)^x, x, inf)', 'exp(a)'],
    ['limit(sqrt(x^2 + a*x) + x, x, -inf)', '-a/2'],
    ['limit(fermi(x + a, 0, 1)/bose(x, 1), x, inf)', 'exp(-a)'],
    ['limit(sinh(x)/cosh(x + a) + tanh(-x), x, inf)', 'exp(-a) - 1'],
    ['limit(x^5*exp(-x^2) + digamma(x)/log(x), x, inf)', '1'],
    ['diff(limit(sin(a*x)^2/x^2, x, 0), a)', '2*a'],
    ['diff(series(exp(x), x, 2), x)', '1 + x'],
  ])('%s = %s', (quantity, formula) => expectEqual(bare, quantity, formula));

  test('a series that depends on the side takes that of the model', () => {
    expectClose(valueOf(bare, 'series(sqrt(x^2 + x^4), x, 2)', { set: { x: -0.3 } }), 0.3);
  });

  test.each([
    ['limit(1/x^2, x, 0)', 'grows without bound for x → 0'],
    ['limit(log(x), x, inf)', 'grows without bound'],
    ['limit(abs(x)/x, x, 0)', 'its limits from above and from below differ'],
    ['limit(exp(-1/x), x, 0)', 'grows without bound'],
    ['limit(sin(x), x, inf)', 'oscillates without end'],
    ['limit(exp(i*x), x, inf)', 'oscillates without end'],
    ['limit(digamma(-x), x, inf)', 'among its poles'],
    ['limit(x/(sin(x)^2 + cos(x)^2 - 1), x, 0)', 'no expansion in x was found'],
    ['series(exp(1/x), x, 2)', 'no series in powers of x'],
    ['series(1/(1 + log(x)), x, 1)', 'no expansion in x was found'],
    ['limit(x, x, 2*x)', 'the point must not depend on x'],
    ['limit(x, x, i)', 'the point must be real'],
    ['series(x, x, -1)', 'a whole number from 0'],
    ['series(x, y, 1)', 'unknown parameter "y"'],
  ])('%s is refused', (quantity, cause) => {
    for (const evaluate of [valueOf, exactly]) expect(() => evaluate(bare, quantity)).toThrow(cause);
  });
});

describe("the paper's orders in Γ", () => {
  const coupling = { U: 0, Gamma_L: '(1 + b)*Gamma', Gamma_R: '(1 - b)*Gamma', b: 0.5, T_R: 'T_L' };
  const startsAt = (quantity, method, more = {}) =>
    [1, 2, 3].find(
      (n) => !exactly(dots, `series(${quantity}, Gamma, ${n})`, { method, set: { ...coupling, ...more } }).isZero,
    );

  test.each([
    ['perlind', 3],
    ['redfield', 2],
  ])('under %s, Δ_O and the current at zero bias start at the power %i', (method, power) => {
    expect(startsAt('onsager(L, R)', method)).toBe(power);
    expect(startsAt('I(L)', method, { mu_R: 'mu_L' })).toBe(power);
  });

  test.each(['perlind', 'redfield'])("the first order of the %s current is Pauli's", (method) => {
    const drops = ['-', '+'].map((sign) => `fermi(Vg ${sign} Omega, mu_L, T_L) - fermi(Vg ${sign} Omega, mu_R, T_L)`);
    const pauli = `(1 - b^2)*Gamma/4*(${drops.join(' + ')})`;
    expect(exactly(dots, `I(L) - ${pauli}`, { method: 'pauli', set: coupling }).isZero).toBe(true);
    expect(exactly(dots, `series(I(L), Gamma, 1) - ${pauli}`, { method, set: coupling }).isZero).toBe(true);
    const set = { ...coupling, Gamma: 1, U: 2 };
    expectClose(
      valueOf(dots, 'series(I(L), Gamma, 1)', { method, set }),
      valueOf(dots, 'I(L)', { method: 'pauli', set }),
    );
  });
});

describe('series of a model', () => {
  const detuned = defineModel({
    parameters: { eps: 0.4, t: 0.6, phi: 0.2, U: 1.1, Gamma: 0.3, V: 1.3, T: 0.7 },
    fermions: ['l', 'r'],
    hamiltonian: "eps*n(l) + t*(exp(i*phi)*l'*r + h.c.) + U*n(l)*n(r)",
    baths: {
      L: { kind: 'fermion', operator: 'l', rate: 'Gamma', mu: 'V', T: 'T' },
      R: { kind: 'fermion', operator: 'r + l/2', rate: '2*Gamma', mu: 0, T: 'T' },
    },
  });

  // Halving x divides what a series through x² leaves by 8, or by 16 where the next term is 0.
  test.each([
    ['I(L)', 'eps', 'perlind'],
    ['rho(psi1, psi2)', 't', 'perlind'],
    ['Edot(L)', 'phi', 'perlind'],
    ['fano(L)', 'V', 'pauli'],
    ['cumulant(L, 2)', 'Gamma', 'redfield'],
    ['noise(L, 1)', 'U', 'secular'],
  ])('%s in %s under %s leaves a remainder of third order', (quantity, x, method) => {
    const [first, second] = [0.02, 0.01].map((value) =>
      valueOf(detuned, `abs(${quantity} - series(${quantity}, ${x}, 2))`, { method, set: { [x]: value } }),
    );
    expect(first / second).toBeGreaterThan(7);
    expect(first / second).toBeLessThan(17);
  });

  test('a weak link between two dots is singular, and needs no closed spectrum', () => {
    expectEqual(derivation('serial-dots'), 'series(I(L), t, 2)', 't^2*Gamma_R/(Gamma_R^2/4 + epsilon^2)');
    const chain = defineModel({
      parameters: { e1: 0.3, e2: -0.2, e3: 0.7, t: 0.01, T: 1 },
      levels: ['a', 'b', 'c'],
      hamiltonian: 'e1*ketbra(a, a) + e2*ketbra(b, b) + e3*ketbra(c, c) + t*(ketbra(a, b) + ketbra(b, c) + h.c.)',
      baths: { B: { kind: 'boson', operator: 'ketbra(b, b)', T: 'T', spectrum: 'nu(E) = E' } },
    });
    expect(() => exactly(chain, 'energy(psi1)')).toThrow('not found as square roots');
    expectEqual(chain, 'series(energy(psi1), t, 3)', 'e1 + t^2/(e1 - e2)');
  });

  test('a numerical integral is not expanded', () => {
    const model = defineModel({
      parameters: { T: 1, Gamma: 1e-4 },
      spins: ['q'],
      hamiltonian: 'n(q)',
      baths: { B: { kind: 'boson', operator: 'sx(q) + sz(q)', rate: 'Gamma', T: 'T', spectrum: 'nu(E) = E*exp(-E)' } },
    });
    expect(() => valueOf(model, 'limit(avg(sx(q)), T, 0)', { method: 'redfield' })).toThrow('has no series or limit');
    const [first, second] = ['series(avg(sx(q)), Gamma, 1)', 'avg(sx(q))'].map((quantity) =>
      valueOf(model, quantity, { method: 'redfield' }),
    );
    expectClose(first, second, { relative: 1e-3 });
  });
});

describe('limits of a model', () => {
  test.each(['perlind', 'redfield'])('infinite bias under %s', (method) => {
    const formula = '4*Omega^2*Gamma_L*Gamma_R/((Gamma_L + Gamma_R)*(4*Omega^2 + Gamma_L*Gamma_R))';
    expectEqual(dots, 'limit(I(L), V, inf)', formula, { method, set: { U: 0, mu_L: 'V/2', mu_R: '-V/2' } });
  });

  test('one limit inside another', () => {
    const formula = 'Gamma_L*Gamma_R/(Gamma_L + Gamma_R)';
    expectEqual(level, 'limit(limit(I(L), mu_L, inf), mu_R, -inf)', formula);
    expectEqual(level, 'limit(limit(I(L), T_L, 0), T_R, 0)', formula);
  });

  test('U → ∞ leaves the dot at most one electron', () => {
    const [f, g] = ['fermi(eps, V/2, T)', 'fermi(eps, -V/2, T)'];
    expectEqual(spinfulDot, 'limit(I(L), U, inf)', `4*Gamma*(${f} - ${g})/(3 + ${f} + 2*${g})`);
  });

  test('T → 0 in a blockade, where T = 0 itself has no unique state', () => {
    expect(() => valueOf(spinfulDot, 'rho(psi1, psi1)', { set: { T: 0 } })).toThrow('not unique');
    expectEqual(spinfulDot, 'limit(rho(psi1, psi1), T, 0)', '1/2');
    expectClose(valueOf(spinfulDot, 'limit(fano(L), T, 0)'), valueOf(spinfulDot, 'fano(L)', { set: { T: 0.02 } }));
  });

  test.each(['redfield', 'transmission'])('T → 0 through the digamma functions of %s', (method) => {
    const set = { Vg: 0.9, Gamma_L: 1.5, T_R: 'T_L' };
    const cold = valueOf(dots, 'I(L)', { method, set: { ...set, T_L: 0 } });
    expectClose(valueOf(dots, 'limit(I(L), T_L, 0)', { method, set }), cold);
  });

  test('T → 0 of a boson bath', () => {
    const model = derivation('chromophores');
    expectClose(valueOf(model, 'limit(rho(psi0, psi0), T, 0)'), valueOf(model, 'rho(psi0, psi0)', { set: { T: 0 } }));
  });

  test('a state that is nowhere unique has no limit', () => {
    expect(() => valueOf(level, 'limit(avg(n(d)), T_L, 0)', { set: { Gamma_L: 0, Gamma_R: 0 } })).toThrow('not unique');
  });
});

test('energies that only agree in their first terms give a warning, and no proof', () => {
  const model = defineModel({
    parameters: { x: 0.5, E: 1 },
    levels: ['g', 'a', 'b'],
    hamiltonian: 'E*ketbra(a, a) + (E + sin(x)^2 + cos(x)^2 - 1)*ketbra(b, b)',
  });
  const claims = ['limit(energy(psi1), x, 0) = E', 'limit(energy(psi1), x, 0) = E', 'limit(sin(x)/x, x, 0) = 1'];
  const unproved = { verdict: 'agrees', reason: expect.stringContaining('no proof') };
  expect(verify({ model, claims }).claims).toMatchObject([unproved, unproved, { verdict: 'proved' }]);
  expect(solve(model, ['limit(energy(psi1), x, 0)']).warnings).toEqual([expect.stringContaining('no proof')]);
});

describe('energies that part late', () => {
  const parting = (splitting) =>
    parseModel(`
      parameters: { x: 0.5, E: 1, c: 1 }
      levels: [g, a, b]
      hamiltonian: (E + sin(x))*ketbra(a, a) + (E + sin(x) - (${splitting}))*ketbra(b, b)
      baths:
        B: { kind: jumps, jumps: [{ operator: 'ketbra(g, a) + ketbra(g, b)' }, { operator: 'ketbra(a, g)' }] }`);

  test.each(['c*x^10', '(c - 1)*x^8 + x^10'])('by %s are in order, and not degenerate', (splitting) => {
    expectEqual(parting(splitting), 'limit(element(ketbra(b, b), psi1, psi1), x, 0)', '1', { set: { c: 1 } });
    expectClose(valueOf(parting(splitting), 'limit(rho(b, b), x, 0)', { method: 'secular' }), 0);
  });

  test('a closed form sees a splitting that the model’s values hide', () => {
    const { assumptions } = derive(parting('(c - 1)*x^10'), ['limit(element(ketbra(b, b), psi1, psi1), x, 0)']);
    expect(assumptions.join()).toMatch(/c [<>] 1/);
  });

  test.each(['x^40', 'exp(-1/x^2)'])('by %s are refused', (splitting) => {
    expect(() => valueOf(parting(splitting), 'limit(energy(psi1), x, 0)')).toThrow('very high order');
  });
});

test('a ratio of exponentially small currents is found behind a power series', () => {
  const limit = 'limit(fano(L), Omega, inf)';
  // The corrections are of order 1/Ω².
  const [near, far] = [100, 200].map((Omega) => valueOf(dots, 'fano(L)', { set: { Omega } }));
  expectClose(valueOf(dots, limit), (4 * far - near) / 3, { relative: 1e-8 });
  const tied = exactly(dots, limit, { set: { T_R: 'T_L', Gamma_R: 'Gamma_L', U: 0 } });
  expectClose(tied.value, valueOf(dots, limit));
  // Rare electrons in the upper level and holes in the lower one cross both ways, as four Poisson processes.
  const [electronL, electronR, holeL, holeR] = [-0.75, -1.25, 0.75, 1.25].map((energy) => Math.exp(energy / 2));
  expectClose(tied.value, (electronL + electronR + holeL + holeR) / (electronL - electronR - holeL + holeR));
});
