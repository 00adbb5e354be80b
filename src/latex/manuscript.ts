import { cached, lazy } from '../base/collections.js';
import { InputError, type Place } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import { splitEquations, type LatexEquation } from './equations.js';
import { lex, type Token } from './lexer.js';
import { readDefinition, TokenStream, type Macro, type Macros, type TokenCount } from './macros.js';
import { atomsIn, failIn, type Source } from './source.js';

export interface Display {
  /** Its own labels, and that of the `subequations` round it. */
  readonly labels: readonly string[];
  readonly firstLine: number;
  readonly lastLine: number;
  /**
   * Its equations, or those that `label` numbers. A display is parsed only here, so that one which cannot be read
   * does not stand in the way of the others.
   */
  equations(label?: string): LatexEquation[];
}

export interface Manuscript {
  readonly file: string;
  /** As they stand at the end. Each display is read with those in force where it stands. */
  readonly macros: Macros;
  readonly displays: readonly Display[];
}

/** In characters. A long paper has a tenth of it, and each costs some 50 bytes as a token. */
const SIZE_LIMIT = 2_000_000;

const DISPLAY = /^(?:equation|displaymath|dmath|multline|align|flalign|alignat|gather|eqnarray)\*?$/;
/** Where each row has a number of its own. */
const NUMBERED_BY_ROW = /^(?:align|flalign|alignat|gather|eqnarray)$/;
const NOT_TYPESET = /^(?:comment|verbatim\*?|lstlisting|minted)$/;
const STRUCTURE = new Set(['\\begin', '\\end', '\\[', '\\]', '\\label']);

function sourceOf(text: string, file: string): Source {
  const starts = [0, ...[...text.matchAll(/\r\n?|\n/g)].map((match) => match.index + match[0].length)];
  const placeOf = (offset: number): Place => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return { file, line: low + 1, column: offset - starts[low] + 1 };
  };
  return { text, placeOf };
}

/** A display as it is found: not yet expanded or parsed. */
interface Found {
  /** The environment's name, or the mark that closes it. */
  readonly closer: string;
  readonly tokens: Token[];
  /** Each with its offset. */
  readonly labels: Map<string, number>;
  /** The labels of the `subequations` round it, which may yet grow. */
  readonly shared: readonly string[];
  readonly macros: Macros;
  readonly from: number;
  to?: number;
}

function displayOf(
  { closer, tokens, labels, shared, macros, from, to }: Found,
  source: Source,
  count: TokenCount,
): Display {
  const parsed = lazy(() => {
    if (to === undefined) failIn(source)('this display is never closed', from);
    const atoms = atomsIn(source, tokens, macros, count);
    const rows = NUMBERED_BY_ROW.test(atoms[0]?.environment ?? '') ? atoms[0].args[0] : [];
    const body = closer.startsWith('dmath') ? (atoms[0]?.args[0] ?? []) : atoms;
    return {
      all: splitEquations(body, source),
      breaks: rows.filter(({ head }) => head === '\\\\').map((atom) => atom.from),
    };
  });
  return {
    labels: [...labels.keys(), ...shared],
    firstLine: source.placeOf(from).line as number,
    lastLine: source.placeOf(to ?? from).line as number,
    equations(label) {
      const { all, breaks } = parsed();
      const at = label === undefined ? undefined : labels.get(label);
      if (at === undefined) return all;
      const [rowFrom, rowTo] = [breaks.findLast((end) => end < at) ?? 0, breaks.find((end) => end > at) ?? Infinity];
      // An equation belongs to every row that it reaches into, up to the inequality that may trail it.
      const begun = all.filter(({ sides }) => sides[0].offset < rowTo);
      const within = begun.filter(({ sides }) => sides.some((side) => side.offset + side.text.length > rowFrom));
      return within.length > 0 ? within : begun.slice(-1);
    },
  };
}

/** Walks through a manuscript once, and gathers its definitions and displays. */
class Scanner {
  readonly found: Found[] = [];
  readonly macros = new Map<string, Macro>();
  /** The macros that may open or close a display, or label it. Only these are expanded during the walk. */
  private readonly structural = new Set<string>();
  private readonly stream: TokenStream;
  /** Each macro's meanings, with the number of displays that had begun before each. */
  private readonly history = new Map<string, { readonly displays: number; readonly macro: Macro }[]>();
  private open?: Found;
  private shared?: string[];
  private inFormula = false;
  private ended = false;

  constructor(source: Source) {
    this.stream = new TokenStream(lex(source.text), failIn(source), { tokens: 0 });
    for (let token = this.stream.next(); token && !this.ended; token = this.stream.next()) {
      if (this.structural.has(token.text) && !token.final)
        this.stream.expand(token, this.macros.get(token.text) as Macro);
      else if (!this.define(token)) this.step(token);
    }
  }

  private define(token: Token): boolean {
    const [name, macro] = readDefinition(token, this.stream, this.macros) ?? [];
    if (name === undefined || macro === undefined) return false;
    this.macros.set(name, macro);
    cached(this.history, name, () => []).push({ displays: this.found.length, macro });
    const structural = macro.body?.some(({ text }) => STRUCTURE.has(text) || this.structural.has(text));
    if (structural && !STRUCTURE.has(name)) this.structural.add(name);
    else this.structural.delete(name);
    return true;
  }

  private step(token: Token): void {
    switch (token.text) {
      case '\\begin':
      case '\\end':
        return this.environment(token);
      case '\\[':
        return this.begin('\\]', token);
      case '\\]':
        return this.end('\\]', token);
      case '\\label': {
        const label = this.stream.word(token);
        if (this.open) this.open.labels.set(label, token.from);
        else this.shared?.push(label);
        return;
      }
      case '\\iffalse':
        return this.skipConditional();
      case '\\newenvironment':
      case '\\renewenvironment':
        this.stream.take('*');
        this.stream.argument(token);
        while (this.stream.optional(token));
        this.stream.argument(token);
        this.stream.argument(token);
        return;
      case '$':
        if (!this.inFormula && this.stream.adjacent === '$' && (!this.open || this.open.closer === '$$')) {
          this.stream.next();
          return this.open ? this.end('$$', token) : this.begin('$$', token);
        }
        if (!this.open) this.inFormula = !this.inFormula;
    }
    this.open?.tokens.push(token);
  }

  private environment(token: Token): void {
    const nameTokens = this.stream.argument(token);
    const name = nameTokens.map(({ text }) => text).join('');
    const begins = token.text === '\\begin';
    if (begins && NOT_TYPESET.test(name)) return this.skipEnvironment(name);
    if (begins && DISPLAY.test(name)) this.begin(name, token);
    const closing = { text: '}', from: token.from, to: (nameTokens.at(-1) ?? token).to };
    if (closing.to > token.to) closing.to++;
    for (const part of [token, { ...token, text: '{' }, ...nameTokens, closing]) this.open?.tokens.push(part);
    if (name === 'subequations') this.shared = begins ? [] : undefined;
    if (!begins) this.end(name, token);
    this.ended = !begins && name === 'document';
  }

  private begin(closer: string, { from }: Token): void {
    const [{ history }, index] = [this, this.found.length];
    const macros = { get: (name: string) => history.get(name)?.findLast(({ displays }) => displays <= index)?.macro };
    this.open = { closer, tokens: [], labels: new Map(), shared: this.shared ?? [], macros, from };
    this.found.push(this.open);
    this.inFormula = false;
  }

  private end(closer: string, { from }: Token): void {
    if (this.open?.closer !== closer) return;
    this.open.to = from;
    this.open = undefined;
  }

  private skipEnvironment(name: string): void {
    for (let token = this.stream.next(); token; token = this.stream.next()) {
      if (token.text === '\\end' && this.stream.peek() === '{' && this.stream.word(token) === name) return;
    }
  }

  /** Skips what `\iffalse` hides. */
  private skipConditional(): void {
    for (let depth = 1, token = this.stream.next(); token; token = this.stream.next()) {
      if (/^\\if(?!f$|thenelse$)/.test(token.text)) depth++;
      if ((token.text === '\\fi' && --depth === 0) || (token.text === '\\else' && depth === 1)) return;
    }
  }
}

/** The macros and displayed equations of a `.tex` file. */
export function readManuscript(text: string, file: string): Manuscript {
  if (text.length > SIZE_LIMIT)
    throw new InputError(`the manuscript is past the limit of ${SIZE_LIMIT} characters`, { file });
  const [source, count] = [sourceOf(text, file), { tokens: 0 }];
  const { found, macros } = new Scanner(source);
  return { file, macros, displays: found.map((display) => displayOf(display, source, count)) };
}

/** The equations under a label, or those of the display at a line. The error for a wrong label has no place. */
export function equationsAt({ file, displays }: Manuscript, where: string | number): LatexEquation[] {
  if (typeof where === 'number') {
    const here = displays.filter(({ firstLine, lastLine }) => firstLine <= where && where <= lastLine);
    if (here.length > 0) return here.flatMap((display) => display.equations());
    throw new InputError(
      `${file} has no displayed equation at line ${where}: give a line between its \\begin and \\end`,
    );
  }
  const labelled = displays.filter(({ labels }) => labels.includes(where));
  if (labelled.length === 0) {
    const labels = new Set(displays.flatMap((display) => display.labels));
    throw new InputError(`${file} has no equation labelled "${where}". ${suggest(where, labels)}`);
  }
  return labelled.flatMap((display) => display.equations(where));
}
