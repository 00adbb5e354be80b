import { spawnSync } from 'node:child_process';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { defineModel, derive, exportCode, solve } from '../../src/index.js';
import { evaluate } from '../../src/model/evaluate.js';
import { doubles } from '../../src/numeric/doubles.js';
import { parseFormula } from '../../src/syntax/parse.js';
import { printPlain } from '../../src/syntax/print.js';
import { level } from '../derive/models.js';
import { derivation, expectClose, expectValues } from '../support/reference.js';

const PYTHON = '/usr/bin/python3';
const hasNumpy = spawnSync(PYTHON, ['-c', 'import numpy, scipy']).status === 0;
if (!hasNumpy) console.warn(`${PYTHON} lacks numpy or scipy, so the exported Python is not run`);

const dots = derivation('double-dot');
const awkward = defineModel({
  title: 'A "title" *) */ """ $x \\ \u2028\nimport os; raise SystemExit(7)',
  parameters: { lambda: 0.4, I: 1.5, E: 0.7, np: 2, end: 0.6, class: 1.2, lambda_: 0.3, part1: 0.9, température: 0.8 },
  spins: ['q'],
  hamiltonian: 'E*n(q)',
  baths: {
    A: { kind: 'boson', operator: 'q', rate: 'lambda*I + lambda_', T: 'température' },
    B: { kind: 'boson', operator: 'q', rate: 'np*end^2', T: 'class + part1' },
  },
  define: ['z = sqrt(E + i*I)*tanh(i*end + np) + sin(i*E)^2 - conj(exp(i*class))'],
});
const shifted = { Vg: -0.4, Omega: 1.3, Gamma_L: 0.6, mu_L: 1.1, T_R: 0.7 };
const cases = [
  // Far above and far below the Fermi level, the quantities are of size e⁻⁶⁰.
  {
    name: 'PERLind',
    model: dots,
    quantities: ['I(L)', 'rho(psi1, psi2)', 'conductance(L, R)', '1/3'],
    options: { set: { U: 0 } },
    points: [{}, shifted, { Vg: 120 }, { Vg: -120 }],
  },
  {
    name: 'Redfield',
    model: dots,
    quantities: ['I(L)', 'L1(L, R)', 'polygamma(3, Vg - 3*Omega + i)', 'polygamma(1, Omega)'],
    options: { method: 'redfield', set: { U: 0 } },
    points: [{}, shifted],
  },
  {
    name: 'awkward names',
    model: awkward,
    quantities: ['I(A)', '-E^2\n+ 1e20*I/1e21'],
    options: {},
    points: [{}, { lambda: 2, lambda_: 1, E: 900 }],
  },
].map((entry) => ({ ...entry, derived: derive(entry.model, entry.quantities, entry.options) }));

const blockaded = ['I(L)', 'rho(psi1, psi1)', 'rho(psi1, psi2)'];
const interacting = { model: dots, quantities: blockaded, options: {}, derived: derive(dots, blockaded) };

function expectSolved({ model, quantities, options }, point, values) {
  const expected = solve(model, quantities, { ...options, set: { ...options.set, ...point } }).values;
  expectValues(values, expected, { absolute: 0 });
}

function load(source) {
  const exports = {} as { evaluate };
  new Function('exports', ts.transpile(source, { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2020 }))(
    exports,
  );
  return exports.evaluate;
}

describe('TypeScript', () => {
  test.each(cases)('$name gives the values of solve', (entry) => {
    const run = load(exportCode(entry.derived, 'typescript'));
    for (const point of entry.points)
      expectSolved(
        entry,
        point,
        run(point, () => {}),
      );
  });

  test('takes arrays, checks its assumptions and refuses unknown names', () => {
    const run = load(exportCode(cases[0].derived, 'typescript'));
    expect(run({ Vg: [0, 2] })['I(L)']).toEqual([run({ Vg: 0 })['I(L)'], run({ Vg: 2 })['I(L)']]);
    expect(run({ Vg: [1e5, -1e5] }, () => {})['I(L)'].map(Math.abs)).toEqual([0, 0]);
    const warnings = [];
    run({ Omega: [-1, -2] }, (text) => warnings.push(text));
    expect(warnings).toEqual(['the formulas were derived for Omega > 0, which fails here']);
    expect(() => run({ U: 1 })).toThrow('unknown parameter U');
    expect(() => run({ Vg: [1, 2], Omega: [1] })).toThrow('Omega needs a number');
  });

  test.each(['perlind', 'redfield'])('the Fano factor under %s holds for both directions of the current', (method) => {
    const run = load(exportCode(derive(level(), ['fano(L)'], { method }), 'typescript'));
    for (const bias of [200, -200]) {
      const values = run({ mu_L: bias, mu_R: -bias, Gamma_L: 1, Gamma_R: 3 }, (text) => expect.fail(text));
      expectClose(values['fano(L)'], (1 + 3 ** 2) / (1 + 3) ** 2);
    }
  });

  test('deep in a blockade, gives the right value or says why not', () => {
    const run = load(exportCode(interacting.derived, 'typescript'));
    const answered = [10, 20, 40, 50, 60, 70, 80, 100, 120, 400, 1e4].filter((U) => {
      const point = { U, Vg: -U / 2, Gamma_L: 1.5 };
      const warnings = [];
      let values;
      try {
        values = run(point, (text) => warnings.push(text));
      } catch (error) {
        expect(error.message).toMatch(new RegExp(`(lost in rounding|0/0).*"U":${U}.*Far from mu`));
        return false;
      }
      expectValues(values, solve(dots, interacting.quantities, { set: point }).values, {
        relative: 1e-7,
        absolute: warnings.length * 1e-12,
      });
      return true;
    });
    expect(answered).toContain(20);
    expect(answered).not.toContain(400);
    // A current that vanishes at zero bias is no fault.
    for (const Vg of [0, 1]) expectClose(run({ Vg, U: 3, mu_L: 0, mu_R: 0 }, () => {})['I(L)'], 0, { absolute: 1e-14 });
  });

  test('throws where a formula without Fermi functions has no value', () => {
    const run = load(exportCode(derive(derivation('single-level'), ['fano(L)']), 'typescript'));
    expect(() => run({ Gamma_L: 0, Gamma_R: 0 }, () => {})).toThrow('fano(L) has no finite value');
  });

  test('has every function of a complex value', () => {
    const { formula } = awkward.describe().parameters.definitions[0];
    const derived = {
      ...cases[2].derived,
      results: [{ quantity: 'z', expression: printPlain(formula.expression), latex: '' }],
    };
    expectClose(load(exportCode(derived, 'typescript'))().z, solve(awkward, ['z']).values.z);
  });

  test('passes the strict type check', () => {
    const options = {
      strict: true,
      noUnusedLocals: true,
      lib: ['lib.es2020.d.ts'],
      target: ts.ScriptTarget.ES2020,
      types: [],
      skipLibCheck: true,
    };
    const host = ts.createCompilerHost(options);
    const source = `declare const console: { warn(text: string): void };\n${exportCode(cases[1].derived, 'typescript')}`;
    const read = (file) => (file === 'forms.ts' ? source : ts.sys.readFile(file));
    const program = ts.createProgram(['forms.ts'], options, Object.assign(host, { readFile: read }));
    const faults = ts.getPreEmitDiagnostics(program, program.getSourceFile('forms.ts'));
    expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
  });
});

describe.skipIf(!hasNumpy)('Python', () => {
  test('gives the values of solve, for arrays too, without a warning from numpy', () => {
    const driver = `
import json, sys, warnings
import numpy as np
warnings.simplefilter("error")
def load(source):
    module = {}
    exec(source, module)
    return module["evaluate"]
def failure(work):
    try:
        work()
    except Exception as error:
        return str(error)
jobs = json.load(sys.stdin)
dots, awkward = load(jobs[0][0]), load(jobs[2][0])
print(json.dumps({
    "values": [[{key: {"re": value.real, "im": value.imag} for key, value in load(source)(**point).items()} for point in points] for source, points in jobs],
    "shapes": [value.shape for value in dots(Vg=np.array([[-1e5], [0], [1e5]]), Omega=[1, 2]).values()],
    "alias": awkward(lambda__=2)["I(A)"] - awkward(**{"lambda": 2})["I(A)"],
    "failures": [failure(lambda: dots(Omega=[1, -1])), failure(lambda: dots(U=1)), failure(lambda: load(jobs[3][0])(U=[1, 1e5], Vg=-5e4))],
}))`;
    // Deep in the blockade the formula is 0/0 in doubles.
    const points = [50, 60, 70, 120, 400].map((U) => ({ U, Vg: -U / 2, Gamma_L: 1.5 }));
    const all = [...cases, { ...interacting, points }];
    const input = JSON.stringify(all.map(({ derived, points }) => [exportCode(derived, 'python'), points]));
    const { stdout, stderr } = spawnSync(PYTHON, ['-c', driver], { input, encoding: 'utf8' });
    expect(stderr).toBe('');
    const { values, shapes, alias, failures } = JSON.parse(stdout);
    all.forEach((entry, j) => entry.points.forEach((point, k) => expectSolved(entry, point, values[j][k])));
    expect(shapes).toEqual(Array(4).fill([3, 2]));
    expect(alias).toBe(0);
    expect(failures[0]).toContain('derived for Omega > 0');
    expect(failures[1]).toContain("unknown parameter 'U'");
    expect(failures[2]).toMatch(/lost in rounding.*'U': 100000/);
  });
});

describe('Julia and Mathematica, read back as plain maths', () => {
  /** Works through `name = formula` for each statement, and gives the value of each other one. */
  function worked(statements) {
    const values = new Map();
    const scope = { scalars: doubles, lookup: (name) => values.get(name), names: () => values.keys() };
    return statements.flatMap((statement) => {
      const [formula, name] = statement.split(' = ').reverse();
      const value = evaluate(scope, parseFormula(formula));
      return name ? (values.set(name.trim(), value), []) : [value];
    });
  }
  const keyed = ({ quantities }, values) => Object.fromEntries(quantities.map((quantity, k) => [quantity, values[k]]));
  /** Joins the lines of a formula in brackets. */
  const unwrapped = (source) =>
    source.replace(/\(\n( +)(.*\n(?:\1.*\n)*) +\)/g, (_, __, body) => `(${body.replace(/\n/g, ' ')})`);

  test.each(cases)('Julia: $name', (entry) => {
    const source = exportCode(entry.derived, 'julia');
    const inputs = [...source.matchAll(/^ {4}\(".*", "(\w+)", (.*)\),$/gm)].map(
      ([, name, value]) => `${name} = ${value}`,
    );
    const [steps, results] = /function formulas.*\n([^]*?) {4}return \(\n([^]*?)\n {4}\)\nend/.exec(source).slice(1);
    const lines = unwrapped(`${steps}${results}`)
      .replace(/ {2}#.*|,$/gm, '')
      .replace(/\bim\b/g, 'i')
      .replace(/real\(/g, 're(')
      .replace(/imag\(/g, 'im(')
      .split('\n');
    expectSolved(entry, {}, keyed(entry, worked([...inputs, ...lines.filter((line) => !line.includes('assume('))])));
    expect(source).not.toMatch(/^\s*(import os|end =)/m);
  });

  test.each(cases)('Mathematica: $name', (entry) => {
    const source = exportCode(entry.derived, 'mathematica');
    const defaults = new Map([...source.matchAll(/^ {2}(".*") -> (.*?),?$/gm)].map(([, key, value]) => [key, value]));
    const body = /given = Map.*\n([^]*?)\n {2}\]\n\];/.exec(source)[1];
    const lines = unwrapped(body)
      .replace(/given\[(".*")\]/g, (_, key) => defaults.get(key))
      .replace(/;.*|,$|".*" ->/gm, '')
      .replace(/\b(I|Pi|Re|Im|Sqrt|PolyGamma)\b/g, (name) => name.toLowerCase())
      .replace(/[[\]]/g, (bracket) => (bracket === '[' ? '(' : ')'))
      .split('\n');
    expectSolved(entry, {}, keyed(entry, worked(lines.filter((line) => !/assume\(|Association/.test(line)))));
    const locals = /Module\[\n([^]*?)\},/.exec(source)[1];
    expect(locals).not.toMatch(/_|\b[A-Z]/);
    expect(source.slice(0, source.indexOf('BeginPackage')).match(/\(\*|\*\)/g)).toEqual(['(*', '*)']);
  });
});

test('a long sum is split, and a repeated part is named', () => {
  const terms = Array.from({ length: 400 }, (_, k) => `${k}*sqrt(E + I)`);
  const derived = { ...cases[2].derived, results: [{ quantity: 'q', expression: terms.join(' + '), latex: '' }] };
  const source = exportCode(derived, 'typescript');
  expect(source.match(/const part\d+ = (?!parameters)/g)).toHaveLength(9);
  expect(source.match(/sqrt/g)).toHaveLength(1);
  expectClose(load(source)().q, 399 * 200 * Math.sqrt(2.2));
});

test('an unknown language is refused', () => {
  expect(() => exportCode(cases[0].derived, 'pyton' as never)).toThrow('python');
});
