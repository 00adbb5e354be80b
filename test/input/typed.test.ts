import { describe, expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { decode } from '../../src/base/decode.js';
import { verify } from '../../src/index.js';
import { DOUBLE_DOT, level, refusalOf, valueOf, valuesOf } from './files.js';

const clean = valuesOf(DOUBLE_DOT);
const HAMILTONIAN = /(?<=hamiltonian: ).*/;
const withHamiltonian = (text) => DOUBLE_DOT.replace(HAMILTONIAN, text);

describe('a model gives the same result', () => {
  test.each(
    Object.entries({
      'with a byte-order mark': `\ufeff${DOUBLE_DOT}`,
      'with Windows line ends': DOUBLE_DOT.replaceAll('\n', '\r\n'),
      'with line ends converted twice': DOUBLE_DOT.replaceAll('\n', '\r\r\n'),
      'with old Mac line ends': DOUBLE_DOT.replaceAll('\n', '\r'),
      'with trailing spaces and tabs': DOUBLE_DOT.replaceAll('\n', ' \t\n'),
      'with no-break spaces': DOUBLE_DOT.replaceAll(' ', '\u00a0'),
      'indented as a whole': DOUBLE_DOT.replace(/^/gm, '    '),
      'between document marks': `---\n${DOUBLE_DOT}---\n`,
      'in a Markdown fence': `\`\`\`yaml\n${DOUBLE_DOT}\`\`\`\n`,
      'with an empty title': DOUBLE_DOT.replace('Double dot', ''),
      'in Greek letters': DOUBLE_DOT.replaceAll('Gamma', 'Γ').replaceAll('mu', 'μ').replaceAll('Omega', 'Ω'),
      'with the micro and ohm signs for some': DOUBLE_DOT.replace('mu_L', '\u00b5_L').replace('Omega', '\u2126'),
      'with Unicode minus signs': DOUBLE_DOT.replaceAll('-', '−'),
      'with en dashes': DOUBLE_DOT.replaceAll('-', '–'),
      'with powers of ten': DOUBLE_DOT.replace('0.75', '750E-3').replace('1.5', '15×10⁻¹').replace('0.5', '.5'),
      'with a capital kind': DOUBLE_DOT.replaceAll('kind: fermion', 'kind: Fermion'),
      'as JSON': JSON.stringify({ $schema: 'model.schema.json', ...parse(DOUBLE_DOT) }, undefined, '\t'),
      'in block style': stringify(parse(DOUBLE_DOT), { lineWidth: 30 }),
      'with everything quoted': stringify(parse(DOUBLE_DOT), { defaultStringType: 'QUOTE_SINGLE' }),
      'with a merged bath': DOUBLE_DOT.replace('L: {', 'L: &lead {').replace('R: { kind: fermion', 'R: { <<: *lead'),
      'with products side by side': DOUBLE_DOT.replaceAll('*', ' '),
      'pasted from a PDF': withHamiltonian('Vg·(n(l) + n(r)) − Ω (l†r + H.c.) + U\u2062n(l)\u200bn(r)'),
      'pasted from a listing in a PDF': withHamiltonian('”Vg∙(n(l) + n(r)) ˗ Omega∗(l’∗r + h.c.) + U∗n(l)ˆ2∗n(r)∗∗2”'),
      'with unseen marks round keys and names': DOUBLE_DOT.replace('baths', '\u200bbaths').replace('r]', 'r\u200e]'),
      'with a title of empty quotes': DOUBLE_DOT.replace('Double dot', '""'),
      'in curly quotes': withHamiltonian('“Vg*(n(l) + n(r)) - Omega*(l’*r + c.c.) + U*n(l)**2*n(r)”'),
      'over lines with comments': withHamiltonian(
        "|  # H\n  Vg*(n(l) + n(r))  # levels\n  - Omega*(l'*r + h.c.)\n  # repulsion\n  + U*n(l)*n(r)",
      ),
      'over folded lines with comments': withHamiltonian(
        ">-\n  Vg*(n(l) + n(r))  # levels\n  - Omega*(l'*r + h.c.) +\n  U*n(l)*n(r)",
      ),
    }),
  )('%s', (_, text) => expect(valuesOf(text)).toEqual(clean));
});

test.each([
  ['2x', 4],
  ['2 x Omega', 12],
  ['x (1 + Omega)^2', 32],
  ['sqrt (x + x)', 2],
  ['i(1 + x)i', -3],
  ['½x + x÷4', 1.5],
  ['√4 x + √(x + 7)x', 10],
  ['x²Omega', 12],
  ['ln(1) + Re(x)', 2],
  ['[x + 1]*2', 6],
  ['x[1 + x]', 6],
  ['2×100 + 2·10.5 + 2×10 − 3', 238],
  ['2*10-3', 17],
])('%s is %d', (formula, value) => expect(valueOf(level(), formula)).toBe(value));

test.each([
  ...['1.5×10−3', '1.5 · 10-3', '10−3', '3 × 1016', '2×109'].map((formula) => [formula, 'lost its superscript']),
  ['x[1]', 'write x_k for a name'],
  ['sin^2(x)', 'write sin(x)^2'],
  ['\u041emega', 'It looks like "Omega", but a letter is of another alphabet'],
])('%s is refused', (formula, words) => expect(refusalOf(() => valueOf(level(), formula))).toContain(words));

test('LaTeX may hold the signs of a PDF', () => {
  const claims = ['x - Omega*Delta = $x – \u2126\u200b⋅∆$'];
  expect(verify({ parameters: { x: 1, Omega: 2, Delta: 3 }, claims }).claims[0].verdict).toBe('proved');
});

test("a formula that YAML's braces split at its commas is joined again", () => {
  const jumps = '[{ operator: ketbra(0,1) + 2*ketbra(1, 0), rate: fermi(1, 0, 2) }]';
  const text = `levels: [0, 1]\ndefine: [p = rho(1, 1), q = p]\nbaths: { L: { kind: jumps, jumps: ${jumps} } }`;
  expect(valueOf(text, 'q')).toBeCloseTo(0.8, 14);
});

describe('bytes', () => {
  const text = 'title: µ – “x”†\n';
  const wide = (bom) => Buffer.from(bom + text, 'utf16le');

  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-8 that ends in Ctrl-Z', Buffer.from(`${text}\x1a`)],
    ['UTF-16LE', wide('\ufeff')],
    ['UTF-16BE', wide('\ufeff').swap16()],
    ['UTF-16LE without a mark', wide('')],
    ['UTF-16BE without a mark', wide('').swap16()],
  ])('%s', (_, bytes) => expect(decode(bytes, expect.unreachable)).toBe(text));

  test('UTF-8 beside Windows-1252 stays whole in a long file', () => {
    const long = '†'.repeat(50_000);
    expect(decode(Buffer.concat([Buffer.from(long), Buffer.from([0xb5, 0x1a])]), () => {})).toBe(`${long}µ`);
  });

  test('Windows-1252 is a guess, so it comes with a warning', () => {
    const warnings = [];
    expect(decode(Buffer.from('title: \xb5 \x96 \x93x\x94\x86\n', 'latin1'), (line) => warnings.push(line))).toBe(text);
    expect(warnings).toEqual(['line 1 is not UTF-8, so it was read as Windows-1252: save the file as UTF-8']);
  });

  test('one stray byte leaves the rest UTF-8', () => {
    expect(decode(Buffer.concat([Buffer.from(text), Buffer.from([0xe9])]), () => {})).toBe(`${text}é`);
  });

  test.each([
    ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0])],
    ['a ZIP archive, as Word saves', Buffer.from('PK\x03\x04\x14\0\x06\0\xff', 'latin1')],
  ])('%s is refused', (_, bytes) => {
    expect(refusalOf(() => decode(bytes, () => {}))).toBe(
      'this is no plain text in UTF-8 or UTF-16: save it as UTF-8 text',
    );
  });
});

test.each([
  ['tan(x)', Math.tan(2)],
  ['cot (x/2)^2', Math.tan(1) ** -2],
  ['coth(x) + sech(x)', 1 / Math.tanh(2) + 1 / Math.cosh(2)],
  ['2<d^dagger d>⟨n(d)⟩', 2 / (Math.exp(2) + 1) ** 2],
])('%s is read', (formula, value) => expect(valueOf(level(), formula)).toBeCloseTo(value, 12));

test("Dirac's notation gives the operators between levels", () => {
  const atom = `levels: [g, 1]
hamiltonian: 0.5 |1⟩⟨g| + h.c.
baths: { B: { kind: jumps, jumps: [{ operator: "|g><1|" }] } }`;
  expect(valueOf(atom, '<|1><1|>')).toBeCloseTo(1 / 3, 12);
});

test.each([
  ['I_L', 'A current is written I(L).'],
  ['rho_ee', 'An element of the state is written rho(a, b).'],
  ['x < 1', 'unexpected "<"'],
  [`${'tan('.repeat(40)}x${')'.repeat(40)}`, 'the argument of tan is past the limit'],
])('the quantity %s is refused with the way out', (quantity, message) =>
  expect(refusalOf(() => valueOf(level(), quantity))).toContain(message),
);
