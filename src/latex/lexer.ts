import { GREEK_NAMES } from '../syntax/greek.js';
import { INVISIBLE } from '../syntax/tokens.js';

/** A command such as `\frac`, or one character. Any run of white space is `' '`. */
export interface Token {
  readonly text: string;
  /** Offsets [from, to) in the text as typed. What a macro expands to has the offsets of the macro's call. */
  readonly from: number;
  readonly to: number;
}

/** Refuses the input at an offset. */
export type Fail = (cause: string, offset: number) => never;

const TYPED_DIRECTLY: ReadonlyMap<string, string> = new Map([
  ...[...GREEK_NAMES].map(([letter, name]): [string, string] => [letter, name === 'omicron' ? 'o' : `\\${name}`]),
  ...Object.entries({ '−': '-', '×': '\\times', '·': '\\cdot', '±': '\\pm', '∓': '\\mp', '∞': '\\infty' }),
  ...Object.entries({ '′': "'", '’': "'", µ: '\\mu', ħ: '\\hbar', ℏ: '\\hbar', ℓ: '\\ell', '≠': '\\neq' }),
  ...Object.entries({ '–': '-', '‐': '-', '⋅': '\\cdot', '∗': '*', '†': '\\dagger', '≈': '\\approx', '≡': '\\equiv' }),
  // The ohm and increment signs, and the letters that TeX's fonts have for epsilon and phi.
  ...Object.entries({ '\u2126': '\\Omega', '∆': '\\Delta', ϵ: '\\epsilon', ϕ: '\\phi' }),
]);

/** Splits LaTeX into tokens, and drops its comments. */
export function lex(text: string): Token[] {
  const tokens: Token[] = [];
  for (const { 0: typed, index: from } of text.matchAll(/%[^\r\n]*\s*|\s+|\\[a-zA-Z]+|\\?[^]/gu)) {
    if (typed[0] === '%' || INVISIBLE.test(typed[0])) continue;
    const plain = /^\s/.test(typed) ? ' ' : /^\\\s/.test(typed) ? '\\ ' : (TYPED_DIRECTLY.get(typed) ?? typed);
    tokens.push({ text: plain, from, to: from + typed.length });
  }
  return tokens;
}
