import { at } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import { checkSymbol } from '../latex/symbol.js';
import { parseFormula, type Formula } from '../syntax/parse.js';
import { printPlain } from '../syntax/print.js';
import { failAt } from './evaluate.js';
import { operatorsOf, type Bath, type FunctionOf, type ModelDescription } from './model.js';
import { checkNames } from './names.js';
import { checkDistinct, Parameters, type Assignment } from './parameters.js';
import { checkFormat, type Fields, type Source } from './source.js';
import { Space, type Level, type Mode } from './space.js';
import { ENERGY_UNITS, TIME_UNITS, type Units } from './units.js';

const SPACE_KEYS = ['fermions', 'spins', 'bosons', 'levels', 'max_particles'] as const;
const KEYS = [
  ...(['format', 'title', 'parameters', 'units', 'hamiltonian', 'baths'] as const),
  ...SPACE_KEYS,
  ...(['symbols', 'define', 'initial', 'drive'] as const),
];

/** The search for conserved charges starts with one for each operator. A bath on each of 300 sites has 300. */
const OPERATOR_LIMIT = 1000;

export function readModel(source: Source): ModelDescription {
  if (source.isEmpty) source.fail('the file is empty: "perlind example" gives one to start from');
  checkFormat(source.peek('format'));
  if (source.peek('claims')) source.fail('this is a claims file: give it to "perlind verify", or name its model');
  const fields = source.fields(KEYS);
  const declared = readAssignments(fields.optional('parameters'));
  const definitions = readDefinitions(fields.optional('define'));
  const baths = fields.optional('baths')?.pairs() ?? [];
  checkUnique(baths.map(({ key }) => key));
  const model: ModelDescription = {
    title: readTitle(fields.optional('title')) ?? source.place.file?.split(/[\\/]/).at(-1) ?? 'Model',
    file: source.place.file,
    parameters: new Parameters(declared, readUnits(fields.optional('units')), definitions),
    space: readSpace(source, fields, [...declared, ...definitions]),
    hamiltonian: fields.optional('hamiltonian')?.formula() ?? parseFormula('0', source.place),
    baths: baths.map(({ key, value }) => readBath(label(key), value.called(`bath "${label(key)}"`))),
    symbols: readSymbols(fields.optional('symbols')),
    initial: fields.optional('initial')?.formula(),
    drive: readFunction(fields.optional('drive'), 'H(t) = A*cos(w*t)*sx(q)'),
  };
  checkChannels(model.baths);
  checkNames(model);
  return model;
}

export function readTitle(source: Source | undefined): string | undefined {
  return source?.isBlank ? undefined : source?.text().trim();
}

/** A mapping from names to formulas, such as `parameters` or a claim's `set`. */
export function readAssignments(source: Source | undefined): Assignment[] {
  return (source?.pairs() ?? []).map(({ key, value }) => ({
    name: key.name(),
    formula: value.formula(),
    place: key.place,
  }));
}

export function readDefinitions(source: Source | undefined): Assignment[] {
  if (source?.isMapping) return readAssignments(source);
  return (source?.list() ?? []).map((item) => {
    const { name, variable, body } = item.equation('gamma = Gamma/(2*Omega)');
    if (variable !== undefined) item.fail(`a definition takes no argument: write "${name} = …"`);
    return { name, formula: body, place: item.place };
  });
}

export function readSymbols(source: Source | undefined): Map<string, string> {
  return new Map(
    (source?.pairs() ?? []).map(({ key, value }) => {
      const latex = value
        .text()
        .trim()
        .replace(/^\$(.*)\$$/s, '$1');
      at(value.place, () => checkSymbol(latex));
      return [key.name(), latex];
    }),
  );
}

export function readFunction(source: Source | undefined, example: string): FunctionOf | undefined {
  if (!source) return undefined;
  const { variable, body } = source.equation(example);
  return variable === undefined ? source.fail(`name the variable, as in "${example}"`) : { variable, body };
}

function readUnits(source: Source | undefined): Units | undefined {
  if (!source) return undefined;
  if (!source.isMapping) source.fail('write the units as in "units: { energy: meV, time: ps }"');
  const fields = source.fields(['energy', 'time']);
  const unit = (value: Source, known: readonly string[]): string => {
    const typed = value
      .text()
      .trim()
      .replace(/^[µμ]/, 'u')
      .replace(/^(1\/cm|cm(\^?[-−]1|⁻¹))$/, 'cm^-1');
    return known.includes(typed) ? typed : value.fail(`unknown unit "${typed}". ${suggest(typed, known)}`);
  };
  const time = fields.optional('time');
  return { energy: unit(fields.required('energy'), ENERGY_UNITS), time: time && unit(time, TIME_UNITS) };
}

/** Levels and baths never stand alone in a formula, so they may also be called 0, 1, …. */
function label(source: Source): string {
  return /^\d+$/.test(source.text()) ? source.text() : source.name();
}

function checkUnique(names: readonly Source[]): void {
  const seen = new Set<string>();
  for (const source of names) {
    if (seen.has(label(source))) source.fail(`the name "${label(source)}" is given twice: rename one`);
    seen.add(label(source));
  }
}

function checkChannels(baths: readonly Bath[]): void {
  const surplus = baths.flatMap(operatorsOf).at(OPERATOR_LIMIT);
  if (surplus) failAt(surplus, surplus.expression, `the baths are past the limit of ${OPERATOR_LIMIT} operators`);
}

function readSpace(file: Source, fields: Fields<(typeof SPACE_KEYS)[number]>, scalars: readonly Assignment[]): Space {
  const mode = (key: Source, kind: Mode['kind'], states = 2) => ({ name: key.name(), kind, states, place: key.place });
  const bosons = fields.optional('bosons');
  if (bosons && !bosons.isMapping && !bosons.isEmpty)
    bosons.fail('give each boson its number of Fock states, as in "bosons: { c: 6 }"');
  const modes = [
    ...(fields.optional('fermions')?.list() ?? []).map((item) => mode(item, 'fermion')),
    ...(fields.optional('spins')?.list() ?? []).map((item) => mode(item, 'spin')),
    ...(bosons?.pairs() ?? []).map(({ key, value }) => mode(key, 'boson', value.integer(1))),
  ];
  checkDistinct([...scalars, ...modes]);

  const listed = fields.optional('levels');
  const items: { key: Source; value?: Source }[] = listed?.isMapping
    ? listed.pairs()
    : (listed?.list() ?? []).map((key) => ({ key }));
  checkUnique(items.map(({ key }) => key));
  const levels = items.map(({ key, value }): Level => ({ name: label(key), particles: value?.integer(0) }));
  if (modes.length + levels.length === 0)
    file.fail('the model has no states: give "fermions", "spins", "bosons" or "levels"');

  const cut = fields.optional('max_particles');
  if (cut && !modes.some(({ kind }) => kind === 'fermion'))
    cut.fail('"max_particles" counts fermions, and there are none');
  const stated = SPACE_KEYS.flatMap((key) => fields.optional(key) ?? []);
  return at(stated[0].place, () => new Space(modes, levels, cut?.integer(0)));
}

function readBath(name: string, source: Source): Bath {
  const { place } = source;
  const kinds = ['fermion', 'boson', 'jumps'] as const;
  const all = ['kind', 'operator', 'rate', 'T', 'spectrum', 'mu', 'bandwidth', 'jumps'] as const;
  const typed = source.fields(all).required('kind');
  const plainJumps = `write Lindblad operators as in "{ kind: jumps, jumps: [{ operator: ketbra(g, e), rate: 1 }] }"`;
  if (/^\s*lindblad\s*$/i.test(typed.text())) typed.fail(plainJumps);
  const kind = typed.oneOf(kinds);
  if (kind === 'jumps') source.peek('operator')?.fail(plainJumps);
  const rateOf = (fields: Fields<'rate'>): Formula => fields.optional('rate')?.formula() ?? parseFormula('1', place);
  const nonEmpty = (list: Source): Source[] => (list.list().length ? list.list() : list.fail(`${list.label} is empty`));
  if (kind === 'jumps') {
    const jumps = nonEmpty(source.fields(['kind', 'jumps']).required('jumps')).map((item) => {
      if (!item.isMapping) item.fail('write a jump as in "{ operator: ketbra(g, e), rate: 1 }"');
      const fields = item.fields(['operator', 'rate', 'weight', 'count']);
      return {
        operator: fields.required('operator').formula(),
        rate: rateOf(fields),
        weight: readFunction(fields.optional('weight'), 'f(E) = …'),
        count: fields.optional('count')?.formula(),
      };
    });
    return { kind, name, place, jumps };
  }
  const fields = source.fields(all.slice(0, kind === 'fermion' ? -1 : -3));
  const thermal = {
    name,
    place,
    operators: nonEmpty(fields.required('operator')).map((item) => item.formula()),
    rate: rateOf(fields),
    spectrum: readFunction(fields.optional('spectrum'), kind === 'fermion' ? 'g(E) = …' : 'nu(E) = …'),
  };
  if (kind === 'boson') return { kind, ...thermal, temperature: fields.required('T').formula() };
  const mu = fields.required('mu').formula();
  // At infinite bias the temperature drops out.
  const temperature = fields.optional('T');
  if (!temperature && !/^-?inf$/.test(printPlain(mu.expression)))
    source.fail(`${source.label} needs the key "T", unless its "mu" is inf or -inf`);
  const bandwidth = fields.optional('bandwidth');
  if (bandwidth && thermal.spectrum) bandwidth.fail('"bandwidth" is for a wide band: give it or "spectrum", not both');
  return {
    kind,
    ...thermal,
    mu,
    bandwidth: bandwidth?.formula(),
    temperature: temperature?.formula() ?? parseFormula('0', place),
  };
}
