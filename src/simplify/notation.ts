import type { Exact, Hint } from '../symbolic/atoms.js';
import type { Expression } from '../syntax/expression.js';

/** What a model says about how its results should be written. */
export interface Notation {
  /** Names that an abbreviation must not take. */
  readonly taken: ReadonlySet<string>;
  /** The user's abbreviations, in order. `formula` is missing where it cannot be printed as it was typed. */
  readonly definitions: readonly { readonly name: string; readonly value: Exact; readonly formula?: Expression }[];
  /** What to call the unknowns of a spectrum without a closed form, by atom. */
  readonly unknowns: ReadonlyMap<number, Hint>;
  /** Occupations are named after their baths. */
  readonly baths: readonly {
    readonly name: string;
    readonly kind: string;
    readonly mu?: Exact;
    readonly temperature?: Exact;
  }[];
}

/** How to call a part of a result, should it get a name. */
export interface Label extends Hint {
  /** Among labels with the same stem and index, the lower comes first. */
  readonly order?: number;
  /** It may have the bare stem, though others with that stem are numbered. */
  readonly isBare?: boolean;
  /** It gets a name even if it is used once. */
  readonly always?: boolean;
  /** The user's own name for it. */
  readonly name?: string;
}

/** What a placeholder stands for. An unknown of the spectrum has no expression. */
export interface Abbreviation {
  readonly label?: Label;
  readonly expression?: Expression;
}

/** Until names are given out, atom k is written `#k`, which no user can type. */
export function placeholder(x: number): string {
  return `#${x}`;
}

export function atomBehind(name: string): number | undefined {
  return name.startsWith('#') ? Number(name.slice(1)) : undefined;
}
