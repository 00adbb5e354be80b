import { describe, expect, it } from 'vitest';
import { derive, NoAnswerError, parseModel, render, solve, tensor } from '../../src/index.js';
import { presented } from '../../src/verbs/closed-forms.js';
import { exactProblem } from '../../src/verbs/exact-problem.js';
import { readQuantities } from '../../src/verbs/problem.js';
import { witness } from '../../src/verbs/witness.js';
import { parseExpression } from '../../src/syntax/parse.js';
import { refusalOf } from '../input/files.js';
import { derivation, expectClose, expectValues } from '../support/reference.js';
import { linesOf, sizeOf, valuesOf } from './formulas.js';
import { detunedDots, level, spinfulDot, tripleDot, twoQubits } from './models.js';

const doubleDot = derivation('double-dot');

// Kiršanskas, Franckié and Wacker (2018), App. C and Sec. III C. A definition that stands for both signs or both leads
// is counted once, as it is printed.
const PAPER_CURRENT = [
  'Gamma_L*Gamma_R/(2*(Gamma_L + Gamma_R))*(g_p + g_m - (s_L + s_R + sbar_L + sbar_R)*2*x)',
  'x = gamma^2/8*((Fbar_p + Fbar_m)*S - (F_p + F_m)*Sbar)/(1 + gamma^2*(1 - ((S + Sbar)/2)^2))',
  'Gamma = (Gamma_L + Gamma_R)/2',
  'gamma = Gamma/(2*Omega)',
  'f = fermi(Vg + Omega, mu, T)',
  'fbar = 1 - f',
  'g = f_L - f_R',
  's = sqrt(f_p*f_m)',
  'sbar = sqrt(fbar_p*fbar_m)',
  'F = (Gamma_L*f_L + Gamma_R*f_R)/Gamma',
  'Fbar = (Gamma_L*fbar_L + Gamma_R*fbar_R)/Gamma',
  'S_l = Gamma_l/Gamma*sqrt(f_p*f_m)',
  'Sbar_l = Gamma_l/Gamma*sqrt(fbar_p*fbar_m)',
  'S = S_L - S_R',
  'Sbar = Sbar_L - Sbar_R',
];
const PAPER_ONSAGER = [
  '-Gamma^3/(32*Omegatilde*T)*(s + sbar)*(f_p - f_m)*((fbar_p + fbar_m)*s - (f_p + f_m)*sbar)',
  'Omegatilde = Omega*(1 + gamma^2)',
  'gamma = Gamma/(2*Omega)',
  'f = 1/(exp((Vg + Omega)/T) + 1)',
  'fbar = 1 - f',
  's = sqrt(f_p*f_m)',
  'sbar = sqrt(fbar_p*fbar_m)',
];

function sizeAsPrinted([expression, ...definitions]) {
  return sizeOf({
    results: [{ expression }],
    definitions: definitions.map((line) => ({ expression: line.split('=')[1] })),
  });
}

describe('results are short', () => {
  it("I_L of the double dot is about as long as the paper's, and has its shape", () => {
    const derived = derive(doubleDot, ['I(L)'], { set: { U: 0 } });
    expect(derived.results[0].expression).toBe(
      'Gamma_L*Gamma_R*(f_L1 - f_R1 + f_L2 - f_R2 - 2*x_12*(s_L + s_R + sbar_L + sbar_R))/(2*Gamma)',
    );
    expect(sizeOf(derived)).toBeLessThanOrEqual(1.1 * sizeAsPrinted(PAPER_CURRENT));
    expect(derived.assumptions).toContain('Omega > 0');
  });

  it("Δ_O is about as long as the paper's", () => {
    const set = { U: 0, Gamma_L: 'Gamma', Gamma_R: 'Gamma' };
    expect(sizeOf(derive(doubleDot, ['onsager(L, R)'], { set }))).toBeLessThanOrEqual(
      1.3 * sizeAsPrinted(PAPER_ONSAGER),
    );
  });

  it('a single level gives the textbook formula', () => {
    expect(linesOf(derive(level(), ['I(L)']))).toEqual([
      'Gamma_L*Gamma_R*(f_L - f_R)/(Gamma_L + Gamma_R)',
      'f_L = fermi(epsilon, mu_L, T)',
      'f_R = fermi(epsilon, mu_R, T)',
    ]);
  });

  it.each([
    ['(Gamma_L^2 - Gamma_R^2)/(Gamma_L + Gamma_R)', 'Gamma_L - Gamma_R'],
    ['epsilon^2*T - T^3', 'T*(epsilon + T)*(epsilon - T)'],
    ['sqrt(4*epsilon^2 + 4*T^2)/2', 'sqrt(epsilon^2 + T^2)'],
    ['I(L) + I(R)', '0'],
    ['sqrt(1/2)', '1/sqrt(2)'],
  ])('%s is %s', (quantity, expression) => {
    expect(linesOf(derive(level(), [quantity]))).toEqual([expression]);
  });
});

describe('notation', () => {
  it("results are written in the user's definitions, and only those in use are listed", () => {
    const define = `define:
  - Gamma = (Gamma_L + Gamma_R)/2
  - unused = 2*T + mu_L
  - p = fermi(epsilon, mu_L, T)`;
    expect(linesOf(derive(level(define), ['I(L)']))).toEqual([
      'Gamma_L*Gamma_R*(p - f_R)/(2*Gamma)',
      'Gamma = (Gamma_L + Gamma_R)/2',
      'p = fermi(epsilon, mu_L, T)',
      'f_R = fermi(epsilon, mu_R, T)',
    ]);
  });

  it('a definition follows the settings', () => {
    const derived = derive(level('define: ["p = fermi(epsilon, mu_L, T)"]'), ['I(L)'], { set: { mu_L: 'V/2' } });
    expect(linesOf(derived)).toContain('p = fermi(epsilon, V/2, T)');
  });

  it("an abbreviation does not take a name of the user's", () => {
    const derived = derive(level(), ['I(L)'], { set: { Gamma_L: 'f_L' } });
    expect(derived.definitions.map(({ name }) => name)).not.toContain('f_L');
    expectValues(valuesOf(derived, { f_L: 1 }), solve(level(), ['I(L)']).values);
  });

  it('the LaTeX has the given symbols', () => {
    const [{ latex }] = derive(level("symbols: { Gamma_L: '\\gamma_1' }"), ['Gamma_L*T']).results;
    expect(latex).toMatch(/^\\gamma_\{?1\}? T$/);
  });
});

describe('closed forms beyond the paper equal the numbers', () => {
  it.each([
    ['with interaction', doubleDot, ['I(L)'], { U: 'u' }, { u: 3, Gamma_L: 1.4 }, 520],
    ['Δ_O for unequal couplings', doubleDot, ['onsager(L, R)'], { U: 0 }, { Gamma_L: 1.4 }, 260],
    ['detuned, with complex hopping', detunedDots, ['I(L)'], {}, { E_l: 0.1, phi: 2 }, 220],
    ['a spinful dot', spinfulDot, ['I(L)'], {}, { U: 5 }, 130],
    ['a spinful dot without a field', spinfulDot, ['I(L)', 'Q(L)'], { B: 0 }, { U: 5 }, 130],
    ['two qubits', twoQubits, ['Edot(h)'], {}, { g: 0.5 }, 170],
    ['a chain of three', tripleDot(), ['I(L)'], {}, { Vg: 0.2 }, 1500],
    ['a ring of three, with a degenerate level', tripleDot(undefined, "+ r'*l"), ['I(L)'], {}, { Vg: 0.2 }, 1500],
  ])('%s', (_, model, quantities, set, point, size) => {
    const derived = derive(model, quantities, { set });
    expectValues(valuesOf(derived, point), solve(model, quantities, { set: { ...set, ...point } }).values);
    expect(sizeOf(derived)).toBeLessThanOrEqual(size);
  });
});

describe('assumptions', () => {
  it("follow the model's values, through a setting too", () => {
    expect(derive(spinfulDot, ['energy(psi1)']).assumptions).toContain('B > 0');
    const reversed = derive(spinfulDot, ['energy(psi1)'], { set: { B: '-b' } });
    expect(reversed.assumptions).toContain('b < 0');
    expect(reversed.results[0].expression).toBe('epsilon + b/2');
  });

  it('on the direction of a current are as plain as they can be, and stand once', () => {
    const { assumptions } = derive(level(), ['fano(L) - 1']);
    expect(assumptions.filter((text) => text.includes('f_L'))).toEqual(['f_L > f_R']);
  });

  it('name a denominator that can vanish', () => {
    expect(derive(level(), ['I(L)/(mu_L - mu_R)']).assumptions).toContain('mu_L != mu_R');
  });

  it('do not carry over to a special value that is set', () => {
    expect(derive(doubleDot, ['I(L)'], { set: { Omega: 0 } }).results[0].expression).toBe('0');
    expect(refusalOf(() => derive(level(), ['I(L)'], { set: { Gamma_L: 0, Gamma_R: 0 } }))).toMatch(/dimension 2/);
  });
});

describe('what is out of reach', () => {
  const uneven = tripleDot('Vg*n(l) + 2*Vg*n(m) + 5*Vg*n(r)');

  it('a cubic spectrum is refused, or written in symbols', () => {
    expect(refusalOf(() => derive(uneven, ['I(L)']))).toMatch(/--symbolic-spectrum/);
    const derived = derive(uneven, ['I(L)'], { method: 'pauli', symbolicSpectrum: true });
    expect(derived.unknowns.map(({ meaning }) => meaning)).toContain('the energy of ψ1');
    expect(render(derived)).toContain('⟨l|ψ2⟩');
  });

  it('past the budget, the error says what to set', () => {
    const message = refusalOf(() => derive(doubleDot, ['I(L)'], { budget: 0.0005 }));
    expect(message).toContain('--set U=0 --set Gamma_R=Gamma_L --set T_R=T_L');
  });

  it('a chain of definitions is announced', () => {
    const derived = derive(tripleDot(), ['I(L)']);
    expect(derived.stepwise).toBe(true);
    expect(derived.warnings.join()).toMatch(/chain of definitions/);
  });

  it('a formula that the numbers contradict is withheld', () => {
    const exact = exactProblem(level().describe(), {});
    const [quantity] = readQuantities(['I(L)']);
    const presentation = presented(exact, [[exact.scope.lookup('T')]]);
    const results = [{ quantity, expression: parseExpression('Gamma_L*Gamma_R/(Gamma_L + Gamma_R)') }];
    expect(() => witness(exact, presentation, results)).toThrow(NoAnswerError);
  });
});

describe('tensors', () => {
  it.each(['perlind', 'redfield', 'secular', 'pauli'])('in closed form equal the numbers for %s', (method) => {
    for (const options of [{ liouvillian: true }, { all: true }]) {
      const [closed, numeric] = [false, true].map((numeric) => tensor(detunedDots, { ...options, method, numeric }));
      const keyed = ({ elements }) => elements.map(({ a, b, c, d, value }) => [`K(${a}, ${b}, ${c}, ${d})`, value]);
      const values = valuesOf({
        ...closed,
        results: keyed(closed).map(([quantity, expression]) => ({ quantity, expression })),
      });
      expect(Object.keys(values)).toEqual(keyed(numeric).map(([key]) => key));
      expectValues(values, Object.fromEntries(keyed(numeric)));
    }
  });

  it('hold the same elements as the quantity K', () => {
    const { elements } = tensor(detunedDots, { numeric: true });
    const { a, b, c, d, value } = elements.find((element) => element.a !== element.b && element.c === element.d);
    const quantity = `K(${a}, ${b}, ${c}, ${d})`;
    expectClose(value, solve(detunedDots, [quantity]).values[quantity]);
  });
});

describe('the whole derivation', () => {
  const derived = derive(doubleDot, [], { set: { U: 0 } });

  it('has every step, and its results equal the numbers', () => {
    expect(derived.steps.jumps.map(({ bath, weighted }) => [bath, weighted.length])).toEqual(
      [...'LLRR'].map((bath) => [bath, 4]),
    );
    expect(derived.steps.liouvillian.pairs).toHaveLength(6);
    const quantities = derived.results.map(({ quantity }) => quantity);
    expect(quantities).toEqual(expect.arrayContaining(['energy(psi1)', 'rho(psi1, psi2)', 'I(L)', 'Edot(R)']));
    expectValues(valuesOf(derived), solve(doubleDot, quantities).values);
  });

  it('is rendered alike from its saved JSON, with each definition once', () => {
    const text = render(derived);
    expect(render(JSON.parse(JSON.stringify(derived)))).toBe(text);
    for (const { name } of derived.definitions) expect(text.match(new RegExp(`^  ${name} += `, 'gm'))).toHaveLength(1);
  });

  it('keeps a title as text', () => {
    const titled = derive(parseModel(`title: <b>$x</b>\n${level().source.text}`));
    expect(render(titled, { format: 'html' })).not.toContain('<b>$x');
    expect(render(titled, { format: 'latex', document: true })).toContain('\\textless{}b');
  });
});
