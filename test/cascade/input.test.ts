import { describe, expect, test } from 'vitest';
import { bandDiagram, evolve, InputError, levels, parseModel, solve, sweep } from '../../src/index.js';
import { levelsCsv } from '../../src/verbs/levels-report.js';
import { derivation } from '../support/reference.js';
import { DESIGNS, LASER, laser } from './devices.js';
import { stack } from './stack.js';

const changed = (from, to) => parseModel(LASER.replace(from, to), { file: 'device.yaml' });
const withLine = (line) => changed('cascade:', `cascade:\n  ${line}`);

function refusal(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message;
  }
  return 'no error';
}

describe('bad input', () => {
  test.each([
    ['bias: 50', 'bias: 0', /^device.yaml:5:9: at zero bias there are no Wannier-Stark states/],
    ['bias: 50', 'bias: 50 mV', /carry no unit.*drop "mV"/],
    ['T: 150', 'T: 0', /T must be from 0.5 to 2000 K, but is 0/],
    [/ {2}T: 150.*\n/, '', /needs the parameter "T"/],
    ['width: 8.8', 'width: -8.8', /^device.yaml:16:\d+: a layer's width must be above 0, but is -8.8/],
    ['width: 8.8', 'width: 0', /width must be above 0/],
    ['width: 8.8', 'width: 4000', /past the limit.*not ångströms/],
    [/, doping: 3e16([^]*)\n {2}impurities.*/, '$1', /no layer is doped/],
    ['GaAs, width: 8.8', 'GaAz, width: 8.8', /unknown material "GaAz". Did you mean "GaAs"/],
    ['Al0.16Ga0.84As', 'Al0.16Ga0.8As', /must add up to 1/],
    ['Al0.16Ga0.84As', 'Al0.6Ga0.4As', /indirect gap/],
    ['Al0.16Ga0.84As', 'AlGaAs', /needs its Al fraction/],
    [/Al0.16Ga0.84As/g, 'GaAs', /add a barrier/],
    ['states: 5', 'states: 30', /30 states per period are asked for, but the structure binds only 9/],
    ['states: 5', 'states: 2.5', /whole number/],
    ['states: 5', 'resolution: 100', /limit of 4/],
    ['states: 5', 'scattering: [impurities]', /must include phonons/],
    ['states: 5', 'scattering: [phonons, roughness]', /"roughness". Known: phonons, impurities/],
    ['53.4]', '534]', /inside the period, from 0 to 61.5 nm/],
  ])('%s as %s', (from, to, message) => {
    expect(refusal(() => solve(changed(from, to)))).toMatch(message);
  });

  test.each([
    ['gain(-1)', {}, /photon energy must be above 0/],
    ['gain(hw)', {}, /no value for "hw": add --set hw=…/],
    ['gain(14)', { method: 'pauli' }, /coherences/],
    ['population(5)', {}, /from 0 to 4/],
    ['I(L)', {}, /unknown function "I"/],
    ['J', { method: 'redfield' }, /does not apply to a cascade/],
    ['J', { lambShift: true }, /no Lamb shift/],
  ])('%s with %o', (quantity, options, message) => {
    expect(refusal(() => solve(laser(), [quantity], options))).toMatch(message);
  });

  test('verbs and options that do not apply', () => {
    const times = [0, 1];
    expect(refusal(() => evolve(laser(), ['J'], { times, method: 'pauli' }))).toMatch(/coherences/);
    expect(refusal(() => evolve(laser(), ['gain(14)'], { times }))).toMatch(/gain\(E, amplitude\)/);
    expect(refusal(() => laser().describe())).toMatch(/numbers only/);
    expect(refusal(() => levels(derivation('double-dot')))).toMatch(/no cascade/);
    expect(refusal(() => solve(derivation('double-dot'), [], { convergence: true }))).toMatch(/for cascades/);
  });

  test('sizes past a limit', () => {
    expect(refusal(() => solve(stack(Array(1002).fill(2))))).toMatch(/limit of 1000 layers/);
    expect(refusal(() => solve(stack([900, 5], { x: 0.4, states: 151 })))).toMatch(/limit of 150/);
    for (const verb of [solve, levels])
      expect(() => verb(stack([900, 5], { states: 140 }))).toThrow(/about 139 states share one well/);
    expect(() => solve(laser(), ['J'], { set: { bias: 1e-4 } })).toThrow(/past the limit/);
  });
});

test('widths that look like ångströms get a warning', () => {
  const { warnings, states } = levels(stack([89, 44.6, 81.5, 41], { states: 2 }));
  expect(warnings.join()).toMatch(/look like ångströms/);
  expect(states.map(({ population }) => population)).toEqual([null, null]);
  expect(solve(laser(), ['J']).warnings).toEqual([]);
});

test('a material of the file takes the place of a built-in one', () => {
  const own = withLine('materials: { barrier: { band_edge: 132.96, mass: 0.08028 } }').source.text;
  const energy = (model) => solve(model, ['energy(4)']).values['energy(4)'];
  expect(energy(parseModel(own.replaceAll('Al0.16Ga0.84As', 'barrier')))).toBeCloseTo(energy(laser()), 9);
});

test('a sweep varies a width, leaves a gap at zero bias, and needs no parameter for the photon', () => {
  const model = parseModel(LASER.replace('width: 5.2', 'width: injector').replace('T: 150', 'T: 150\n  injector: 5.2'));
  const widths = sweep(model, ['J'], { vary: { injector: [5.2, 6] } });
  expect(widths.columns.J[1]).toBeLessThan(0.9 * widths.columns.J[0]);
  expect(widths.columnUnits.injector).toBe('nm');
  expect(sweep(model, ['J'], { vary: { bias: [0, 50] } }).columns.J).toEqual([null, widths.columns.J[0]]);
  const spectrum = sweep(model, ['gain(hw)'], { vary: { hw: [3.7, 14.1] } });
  expect(spectrum.columns['gain(hw)'].map(Math.round)).toEqual([-30, 36]);
  expect(spectrum.columnUnits).toEqual({ hw: 'meV', 'gain(hw)': '1/cm' });
});

describe('levels', () => {
  test("has the paper's spacings, and states of unit norm", () => {
    const { transitions, profile } = levels(laser());
    const spacing = (from, to, period) =>
      transitions.find((each) => each.from === from && each.to === to && each.period === period).energy;
    expect(Math.abs(spacing(1, 4, 1) - 13.1)).toBeLessThan(0.15);
    expect(Math.abs(spacing(4, 0, 0) - 38.3)).toBeLessThan(0.15);
    expect(Math.abs(spacing(1, 0, 0) - 1.4)).toBeLessThan(0.15);
    for (const { values } of profile.densities.filter(({ period }) => period === 0))
      expect(values.reduce((a, b) => a + b) * (profile.z[1] - profile.z[0])).toBeCloseTo(1, 3);
  });

  test('draws every state, and writes the band edge under bias', () => {
    const result = levels(DESIGNS.two());
    const svg = bandDiagram({ ...result, title: '<b>' });
    expect(svg.match(/fill-opacity/g)).toHaveLength(3);
    expect(svg).not.toMatch(/NaN|undefined|<b>/);
    const rows = levelsCsv(result)
      .split('\n')
      .map((line) => line.split(',').map(Number));
    const [z, edge] = rows.find(([place]) => place > 8.5);
    expect(edge).toBeCloseTo(831 * 0.25 - (56 * z) / result.period, 9);
  });
});
