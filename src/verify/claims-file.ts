import { at, InputError } from '../base/errors.js';
import { methodNamed } from '../kinetics/methods.js';
import { equationsAt, readEquations, readManuscript, type LatexEquation } from '../latex/read.js';
import type { ModelDescription } from '../model/model.js';
import { readAssignments, readModel, readSymbols, readTitle } from '../model/read.js';
import { checkFormat, readSource, type Fields, type Source } from '../model/source.js';
import { negate, sum } from '../syntax/expression.js';
import { plainName } from '../syntax/greek.js';
import { parseFormula } from '../syntax/parse.js';
import { printPlain } from '../syntax/print.js';
import { isName } from '../syntax/tokens.js';
import { parseModel } from '../verbs/open.js';
import type { Claim } from './claim.js';
import type { Definition } from './notation.js';
import { Setup, type Condition, type Setting } from './setup.js';
import { CLAIM_KEYS, formulaIn, latexIn, readClaim, readLine } from './statement.js';

const SETTING_KEYS = [
  ...(['model', 'method', 'lamb_shift', 'parameters', 'set', 'assume', 'budget'] as const),
  ...(['manuscript', 'symbols', 'define', 'notation', 'indices'] as const),
];

/** Where the files are that a claims file names. */
export interface Folder {
  readonly file?: string;
  readonly readFile?: (path: string) => string;
}

/** What the caller says. A model and a method give way to the file's groups, but not to its top level. */
export interface Overrides {
  readonly model?: ModelDescription;
  readonly options: Setting['options'];
  readonly settings: Setting['settings'];
}

export interface ClaimsFile {
  readonly title: string;
  /** That of the top level, or else of the first claim. */
  readonly setup: Setup;
  readonly claims: readonly Claim[];
}

/** For claims that are pure mathematics. */
const NO_MODEL = 'levels: [only]';

function load(source: Source, { file = '', readFile }: Folder): { text: string; file: string } {
  const path = source.text().trim().replaceAll('\\', '/');
  if (!readFile) source.fail(`${source.label} names the file ${path}: pass "readFile", which gives its text`);
  const resolved = /^(?:\/|[a-z]:\/)/i.test(path) ? path : file.replace(/[^\\/]*$/, '') + path;
  try {
    return { text: readFile(resolved), file: resolved };
  } catch (error) {
    if (error instanceof InputError) source.fail(error.message);
    throw error;
  }
}

function readDefinitions(source: Source | undefined, setting: Pick<Setting, 'manuscript'>): Definition[] {
  const head = (text: string, owner: Source): { name: string; variables: string[] } => {
    const [, name = '', list] = /^\s*([^\s(]+)\s*(?:\((.*)\))?\s*$/.exec(text) ?? [];
    const names = [name, ...(list?.split(',') ?? [])].map((each) => each.trim());
    if (!names.every(isName)) owner.fail('write a definition as "gamma = Gamma/(2*Omega)" or "f(E) = fermi(E, 0, T)"');
    return { name: plainName(name), variables: names.slice(1).map(plainName) };
  };
  if (source?.isMapping)
    return source.pairs().map(({ key, value }) => ({ ...head(key.text(), key), body: value.formula() }));
  return (source?.list() ?? []).flatMap((item): Definition[] => {
    const latex = latexIn(item);
    if (latex) {
      const equations = readEquations(latex.text, { place: latex.placeOf, macros: setting.manuscript?.macros });
      return equations.map((equation) => ({ equation, optional: false }));
    }
    const split = item.text().indexOf('=');
    return [{ ...head(item.text().slice(0, Math.max(split, 0)), item), body: formulaIn(item, split + 1) }];
  });
}

/** `a < b < c` is two conditions. Whether a bound itself is allowed makes no difference to an identity. */
function readConditions(source: Source): Condition[] {
  const signs = [...source.text().matchAll(/[<>]=?|[≤≥]/g)];
  if (signs.length === 0) source.fail('write an assumption as an inequality, such as "Omega > 0"');
  const starts = [0, ...signs.map((sign) => sign.index + sign[0].length)];
  const sides = starts.map((from, k) => formulaIn(source, from, signs[k]?.index));
  return signs.map(([sign], k) => {
    const [larger, smaller] = /[>≥]/.test(sign) ? [sides[k], sides[k + 1]] : [sides[k + 1], sides[k]];
    const expression = sum([larger.expression, negate(smaller.expression)]);
    return {
      text: `${printPlain(larger.expression)} > ${printPlain(smaller.expression)}`,
      positive: { ...parseFormula('0', source.place), expression },
    };
  });
}

function readSetting(fields: Fields<(typeof SETTING_KEYS)[number]>, outer: Setting, folder: Folder): Setting {
  const read = <T>(key: (typeof SETTING_KEYS)[number], reader: (source: Source) => T): T | undefined => {
    const source = fields.optional(key);
    return source && at(source.place, () => reader(source));
  };
  const model = read('model', (source) => {
    if (source.isMapping) return readModel(source);
    const { text, file } = load(source, folder);
    return parseModel(text, { file }).describe();
  });
  const manuscript =
    read('manuscript', (source) => {
      const { text, file } = load(source, folder);
      return readManuscript(text, file);
    }) ?? outer.manuscript;
  const notation = (fields.optional('notation')?.list() ?? []).flatMap((item): LatexEquation[] => {
    if (!manuscript) return item.fail('"notation" lists equations of a manuscript: add "manuscript: FILE.tex"');
    const where = item.text().trim();
    const isLabel = !/^\d+$/.test(where) || manuscript.displays.some(({ labels }) => labels.includes(where));
    return at(item.place, () => equationsAt(manuscript, isLabel ? where : Number(where)));
  });
  const indices = (fields.optional('indices')?.pairs() ?? []).map(({ key, value }) => {
    if (value.list().length === 0) value.fail(`give the values of ${key.text()}, as in [L, R]`);
    return [key.text(), value.list().map((item) => item.text())] as const;
  });
  const method = read('method', (source) => methodNamed(source.text().trim()).name);
  const budget = read('budget', (source) =>
    Number(source.text()) > 0 ? Number(source.text()) : source.fail('"budget" must be a number above 0'),
  );
  const lambShift = read('lamb_shift', (source) => source.oneOf(['true', 'false']) === 'true');
  return {
    model: model ?? outer.model,
    manuscript,
    options: {
      method: method ?? outer.options.method,
      lambShift: lambShift ?? (method ? false : outer.options.lambShift),
      budget: budget ?? outer.options.budget,
    },
    parameters: [...outer.parameters, ...readAssignments(fields.optional('parameters'))],
    settings: [...outer.settings, ...readAssignments(fields.optional('set'))],
    symbols: new Map([...outer.symbols, ...readSymbols(fields.optional('symbols'))]),
    indices: new Map([...outer.indices, ...indices]),
    conditions: [...outer.conditions, ...(fields.optional('assume')?.list() ?? []).flatMap(readConditions)],
    definitions: [
      ...notation.map((equation) => ({ equation, optional: true })),
      ...outer.definitions,
      ...readDefinitions(fields.optional('define'), { manuscript }),
    ],
  };
}

/** `lines` stand in for the file's own claims. */
export function readClaimsFile(source: Source, folder: Folder, given: Overrides, lines?: Source): ClaimsFile {
  if (source.isEmpty) source.fail('the file is empty: "perlind example" gives one to start from');
  checkFormat(source.peek('format'));
  if (!lines && !source.peek('claims') && source.peek('baths'))
    source.fail('this is a model: give a claims file, or add a claim such as "I(L) = Gamma/2"');
  const fields = source.fields(['format', 'title', 'claims', ...SETTING_KEYS]);
  const empty = {
    parameters: [],
    settings: [],
    definitions: [],
    conditions: [],
    symbols: new Map(),
    indices: new Map(),
  };
  const filed = readSetting(fields, { ...empty, options: {} }, folder);
  const { method = filed.options.method, lambShift, budget = filed.options.budget } = given.options;
  const top: Setting = {
    ...filed,
    model: given.model ?? filed.model,
    options: { method, lambShift: lambShift || filed.options.lambShift, budget },
    settings: [...filed.settings, ...given.settings],
  };

  const setups = new Map<Setting, Setup>();
  const setupOf = (setting: Setting, item: Source): Setup => {
    if (!setting.model && setting.parameters.length === 0)
      item.fail('name the model, as in "model: model.yaml", or give "parameters" for a claim that needs none');
    const setup = setups.get(setting) ?? new Setup(setting, setting.model ?? readModel(readSource(NO_MODEL)));
    setups.set(setting, setup);
    return setup;
  };
  const claimsIn = (list: Source, outer: Setting, group?: string): Claim[] => {
    if (list.list().length === 0) list.fail('there are no claims here');
    return list.list().flatMap((item) => {
      const named = (claim: Claim): Claim => (group ? { ...claim, name: `${group}: ${claim.name}` } : claim);
      if (!item.isMapping) return readLine(item, setupOf(outer, item)).map(named);
      const inner = item.peek('claims');
      const own = item.fields([...(inner ? (['name', 'claims'] as const) : CLAIM_KEYS), ...SETTING_KEYS]);
      const setting = SETTING_KEYS.some((key) => own.optional(key)) ? readSetting(own, outer, folder) : outer;
      if (inner) return claimsIn(inner, setting, own.optional('name')?.text().trim()).map(named);
      return readClaim(
        item,
        own,
        at(item.place, () => setupOf(setting, item)),
      ).map(named);
    });
  };
  const claims = claimsIn(lines ?? fields.required('claims'), top);
  const setup = top.model ? setupOf(top, source) : claims[0].setup;
  const title = readTitle(fields.optional('title')) ?? (top.model ?? claims[0].setup.setting.model)?.title;
  return { title: title ?? 'Claims', setup, claims };
}
