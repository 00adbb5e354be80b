import { InputError, type Place } from '../base/errors.js';
import { parseAtoms, wordOf, type Atom } from './atoms.js';
import type { Fail, Token } from './lexer.js';
import { expandMacros, type Macros } from './macros.js';
import { commands, PLAIN_FONTS } from './vocabulary.js';

/** A text, with the way from an offset in it to a place in the user's file. */
export interface Source {
  readonly text: string;
  placeOf(offset: number): Place;
}

/** One side of an equation. Its `text` is as the author typed it. */
export interface Side extends Source {
  /** Where `text` begins in the manuscript. */
  readonly offset: number;
  /** With macros expanded, and placed in the manuscript. */
  readonly atoms: readonly Atom[];
}

export function failIn(source: Source): Fail {
  return (cause, offset) => {
    throw new InputError(cause, source.placeOf(offset));
  };
}

export function atomsIn(source: Source, tokens: readonly Token[], macros: Macros, count = { tokens: 0 }): Atom[] {
  const fail = failIn(source);
  return parseAtoms(expandMacros(tokens, macros, fail, count), fail);
}

/** The least span that holds the atoms. A macro's arguments may stand in any order. */
export function spanOf(atoms: readonly Atom[]): [number, number] {
  const parts = atoms.flatMap((atom) => [atom, ...(atom.sub ?? []), ...(atom.sup ?? [])]);
  return parts.reduce(([from, to], atom) => [Math.min(from, atom.from), Math.max(to, atom.to)], [Infinity, 0]);
}

export function hasScripts(atom: Atom): boolean {
  return atom.sub !== undefined || atom.sup !== undefined;
}

const LAYOUT = new Set(['&', '\\\\', '$', ...commands('quad qquad')]);
const LAYOUT_ENVIRONMENT =
  /^(?:equation|displaymath|(?:fl)?align(?:ed)?(?:at)?|split|gather(?:ed)?|multlined?|eqnarray)$/;

/** Whether the atom only arranges a formula on the page. The empty bracket of `\right.` is one such. */
export function isLayout(atom: Atom): boolean {
  return !hasScripts(atom) && (LAYOUT.has(atom.head) || (atom.head === '.' && atom.side !== undefined));
}

export function isLayoutEnvironment(atom: Atom): boolean {
  return !hasScripts(atom) && LAYOUT_ENVIRONMENT.test(atom.environment ?? '');
}

export function isPunctuation(atom: Atom): boolean {
  return (
    !hasScripts(atom) && !atom.side && /^[.,;]$/.test(PLAIN_FONTS.has(atom.head) ? wordOf(atom.args[0]) : atom.head)
  );
}

/** Without the layout round them and the punctuation that closes them. */
export function trimmed(atoms: readonly Atom[]): Atom[] {
  const last = atoms.findLastIndex((atom) => !isLayout(atom) && !isPunctuation(atom));
  return atoms.slice(
    atoms.findIndex((atom) => !isLayout(atom)),
    last + 1,
  );
}

const OPENERS = new Set(['(', '[', ...commands('{ lbrace lbrack')]);
const CLOSERS = new Set([')', ']', ...commands('} rbrace rbrack')]);

/** 1 for an opening bracket, −1 for a closing one, and else 0. */
export function bracketStep(atom: Atom | undefined): number {
  return OPENERS.has(atom?.head ?? '') ? 1 : CLOSERS.has(atom?.head ?? '') ? -1 : 0;
}
