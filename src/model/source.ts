import { isAlias, isMap, isScalar, isSeq, Scalar, type Node } from 'yaml';
import { InputError, type Place } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import { DECIMAL_COMMA } from '../syntax/advice.js';
import { plainName } from '../syntax/greek.js';
import { parseEquation, parseFormula, type Equation, type Formula } from '../syntax/parse.js';
import { INVISIBLE, isName } from '../syntax/tokens.js';
import { parseTree, type Tree } from './yaml.js';

/** The one format of model, claims and device files so far. A file may state it as `format: 1`. */
const FORMAT = 1;
/** Merges of merges are followed by recursion. */
const MERGE_LIMIT = 50;

/** They would make a key or a name differ from one that looks the same. */
const UNSEEN_ENDS = new RegExp(`^${INVISIBLE.source}+|${INVISIBLE.source}{1,9}$`, 'g');

/** What people write for a key, where no spelling is near. */
const OTHER_WORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ...{ H: 'hamiltonian', params: 'parameters', leads: 'baths', reservoirs: 'baths', qubits: 'spins' },
    ...{ states: 'levels', type: 'kind', temperature: 'T', Gamma: 'rate', gamma: 'rate', thickness: 'width' },
  }),
);

export interface Pair {
  readonly key: Source;
  readonly value: Source;
}

/** The whole of a YAML or JSON file. Without `lines`, places name only the file. */
export function readSource(typed: string, file?: string, lines = true): Source {
  const tree = parseTree(typed, file, lines);
  return new Source(tree, tree.root, 'the file', 0);
}

/** One value of a file, with its place. Its methods read it as a given shape, or fail with the place and the cause. */
export class Source {
  private readonly node: Node | null;
  private readonly offset: number;

  constructor(
    private readonly origin: Tree,
    node: unknown,
    /** How messages call it. */
    readonly label: string,
    near: number,
  ) {
    this.offset = (node as Node | null)?.range?.[0] ?? near;
    this.node = (isAlias(node) ? origin.targets.get(node) : node) as Node | null;
  }

  get place(): Place {
    return this.origin.placeOf(this.offset);
  }

  get isList(): boolean {
    return isSeq(this.node);
  }

  get isMapping(): boolean {
    return isMap(this.node);
  }

  /** Nothing was written, or YAML's word for nothing. */
  get isEmpty(): boolean {
    const { node } = this;
    return !node || (isScalar(node) && node.type === 'PLAIN' && ['', '~', 'null'].includes(String(node.value)));
  }

  /** Empty, or quotes with nothing in them. */
  get isBlank(): boolean {
    return this.isEmpty || (isScalar(this.node) && String(this.node.value).trim() === '');
  }

  fail(cause: string): never {
    throw new InputError(cause, this.place);
  }

  /** The same value, under another label. */
  called(label: string): Source {
    return new Source(this.origin, this.node, label, this.offset);
  }

  text(): string {
    if (!this.node || (isScalar(this.node) && this.node.value === '')) this.fail(`${this.label} has no value`);
    if (!isScalar(this.node))
      this.fail(`${this.label} must be a single value, not a ${this.isList ? 'list' : 'mapping'}`);
    return withoutCurlyQuotes(String(this.node.value)).replace(UNSEEN_ENDS, '');
  }

  /** A name that can stand in a formula. */
  name(): string {
    const typed = this.text().trim();
    const words = typed.split(/[ ,;]+/);
    if (words.length > 1 && words.every(isName) && this.label !== 'a key')
      this.fail(`a list stands in brackets, with commas: [${words.join(', ')}]`);
    if (!isName(typed)) this.fail(`"${typed}" cannot be a name: use letters, digits and _, and begin with a letter`);
    return plainName(typed);
  }

  /** One of `choices`, in capitals or not. */
  oneOf<T extends string>(choices: readonly T[]): T {
    const typed = this.text().trim().normalize('NFKC');
    return (
      choices.find((choice) => choice.toLowerCase() === typed.toLowerCase()) ??
      this.fail(`${this.label} cannot be "${typed}". ${suggest(typed, choices)}`)
    );
  }

  integer(least: number): number {
    const typed = this.text().trim();
    const value = /^[-+−]?[\d.]+(e\+?\d+)?$/i.test(typed) ? Number(typed.replace('−', '-')) : NaN;
    if (Number.isSafeInteger(value) && value >= least) return value;
    return this.fail(`${this.label} must be a whole number, ${least} or more, but is "${typed}"`);
  }

  formula(): Formula {
    return parseFormula(...this.formulaText());
  }

  equation(example: string): Equation {
    const [text, locate] = this.formulaText();
    return parseEquation(text, example, locate);
  }

  /** The items of a list. A single value counts as a list of one. */
  list(): Source[] {
    if (!isSeq(this.node)) return this.isEmpty ? [] : [this];
    const items = this.node.items.map((item) => new Source(this.origin, item, `an item of ${this.label}`, this.offset));
    if (!this.node.flow) return items;
    const joined: Source[] = [];
    for (let first = 0, last = 0; first < items.length; first = ++last) {
      for (let open = items[first].openBrackets; open > 0 && last + 1 < items.length;)
        open += items[++last].openBrackets;
      joined.push(items[first].through(items[last]));
    }
    // [1,5] is two numbers and [1,5, 2,5] is not four.
    const isSpaced = joined.slice(1).some(({ offset }) => /\s/.test(this.origin.text[offset - 1]));
    const fraction = joined.find(({ offset }) => /^\d,\d$/.test(this.origin.text.slice(offset - 2, offset + 1)));
    if (isSpaced && fraction) fraction.fail(`${DECIMAL_COMMA}, or put a space after every comma of the list`);
    return joined;
  }

  /** The pairs of a mapping whose keys the user chooses, with those that `<<: *anchor` merges in. */
  pairs(depth = 0): Pair[] {
    if (depth > MERGE_LIMIT) this.fail(`merges nest deeper than the limit of ${MERGE_LIMIT}`);
    const own = new Map<string, Pair>();
    for (const pair of this.writtenPairs()) {
      const key = pair.key.text().trim();
      if (own.has(key)) pair.key.fail(repeated(key));
      own.set(key, pair);
    }
    const merged = own.get('<<')?.value.list() ?? [];
    own.delete('<<');
    for (const pair of merged.flatMap((source) => source.pairs(depth + 1))) {
      if (!own.has(pair.key.text().trim())) own.set(pair.key.text().trim(), pair);
    }
    return [...own.values()];
  }

  /** A mapping with fixed keys. An unknown key is an error. */
  fields<K extends string>(keys: readonly K[]): Fields<K> {
    const values = new Map<K, Source>();
    for (const { key, value } of this.pairs()) {
      const typed = plainName(key.text().trim());
      const known = keys.find((name) => name === typed);
      // It tells an editor where the JSON Schema is.
      if (typed === '$schema') continue;
      if (known === undefined) {
        const meant = keys.find((name) => name === OTHER_WORDS.get(typed)) ?? typed;
        key.fail(`unknown key "${key.text().trim()}" in ${this.label}. ${suggest(meant, keys)}`);
      } else if (values.has(known)) key.fail(repeated(known));
      else values.set(known, value);
    }
    const advice = this.isEmpty ? ', on a line that is indented under it' : '';
    return {
      optional: (key) => values.get(key),
      required: (key) => values.get(key) ?? this.fail(`${this.label} needs the key "${key}"${advice}`),
    };
  }

  /** The value under `key`, if this is a mapping that has it. */
  peek(key: string): Source | undefined {
    return this.isMapping ? this.pairs().find((pair) => pair.key.text() === key)?.value : undefined;
  }

  private writtenPairs(): Pair[] {
    if (this.isEmpty) return [];
    if (!isMap(this.node)) {
      const advice = this.isList ? 'not a list' : 'with a colon and a space after each key';
      this.fail(`${this.label} must be a mapping, as in "key: value", ${advice}`);
    }
    const { items, flow } = this.node;
    const pairs: Pair[] = [];
    const keyAt = (index: number): Source => new Source(this.origin, items[index].key, 'a key', this.offset);
    for (let index = 0; index < items.length; index++) {
      const key = keyAt(index);
      if (flow && items[index].value === null) {
        if (index > 0 && /^\d/.test(key.text())) key.fail(DECIMAL_COMMA);
        if (/[:=：]/.test(key.text())) key.fail(`write "${key.text()}" with a colon and then a space`);
      }
      const value = new Source(this.origin, items[index].value, `"${key.text().trim()}"`, key.offset);
      let last = value;
      for (let open = flow ? value.openBrackets : 0; open > 0 && items[index + 1]?.value === null;) {
        last = keyAt(++index);
        open += last.openBrackets;
      }
      pairs.push({ key, value: value.through(last) });
    }
    return pairs;
  }

  /** Inside YAML's brackets a comma splits `ketbra(g, e)` in two. The open bracket shows it, so the parts are joined. */
  private get openBrackets(): number {
    const typed = isScalar(this.node) && this.node.type === 'PLAIN' ? String(this.node.value) : '';
    return typed.split('(').length - typed.split(')').length;
  }

  /** The text from here to the end of `last`, as one value. */
  private through(last: Source): Source {
    if (last === this) return this;
    const stop = Math.max(last.offset, last.node?.range?.[1] ?? 0);
    const node = new Scalar(this.origin.text.slice(this.offset, stop));
    return new Source(
      this.origin,
      Object.assign(node, { type: 'PLAIN', range: [this.offset, stop, stop] }),
      this.label,
      0,
    );
  }

  /** Outside quotes a formula is taken as it stands in the file, so that it keeps its lines and loses its comments. */
  private formulaText(): [text: string, locate: (offset: number) => Place] {
    if (isSeq(this.node) && !this.node.flow)
      this.fail(`${this.label} is one formula, but YAML reads "- " as a list: put a | after the key's colon`);
    const value = this.text();
    const { type, range } = this.node as Scalar.Parsed;
    if (type?.startsWith('QUOTE')) return [value, (offset) => this.placeInText(offset)];
    const { text, placeOf } = this.origin;
    const start = type === 'PLAIN' ? range[0] : text.indexOf('\n', range[0]) + 1 || range[1];
    const typed = text.slice(start, range[1]).replace(/#.*/g, (comment) => ' '.repeat(comment.length));
    return [withoutCurlyQuotes(typed), (offset) => placeOf(start + offset)];
  }

  /** Quotes and folded lines move a scalar's characters, so they are matched against the file one by one. */
  placeInText(offset: number): Place {
    const { text, placeOf } = this.origin;
    const [start, end] = this.node?.range ?? [this.offset, this.offset];
    let [position, found] = [start, start];
    for (const letter of this.text()
      .slice(0, offset + 1)
      .replace(/\s/g, '')) {
      found = text.indexOf(letter, position);
      if (found < 0 || found > end) return this.place;
      position = found + 1;
    }
    return placeOf(found);
  }
}

function repeated(key: string): string {
  return `the key "${key}" stands twice: keep one`;
}

/** A word processor's quotes mean nothing to YAML. The first becomes a space, which keeps the offsets. */
function withoutCurlyQuotes(text: string): string {
  return text.trimEnd().replace(/^(?:[“„”«](.*)[”“»]|[‘’](.*)’)$/su, ' $1$2');
}

export interface Fields<K extends string> {
  optional(key: K): Source | undefined;
  required(key: K): Source;
}

/** Refuses a file that a later release wrote in a format that this one does not know. */
export function checkFormat(stated: Source | undefined): void {
  if (stated && stated.integer(1) > FORMAT)
    stated.fail(`the file is in format ${stated.text()}: update perlind to read it`);
}
