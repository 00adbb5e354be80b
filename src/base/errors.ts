/** Where a piece of input stands: a file (or an option such as `--set`), with line and column counted from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

export function describePlace({ file, line, column }: Place): string {
  if (line === undefined) return file ?? '';
  const position = column === undefined ? `${line}` : `${line}:${column}`;
  return file === undefined ? `line ${position}` : `${file}:${position}`;
}

/** Every failure that perlind reports on purpose. Anything else that it throws is a bug. */
export class PerlindError extends Error {
  override readonly name: string = 'PerlindError';
}

/** The input is wrong. The message gives the place, the cause and the way out. */
export class InputError extends PerlindError {
  override readonly name: string = 'InputError';

  constructor(
    /** The message without its place. */
    readonly detail: string,
    readonly place: Place = {},
  ) {
    const where = describePlace(place);
    // A message may quote a name of any length.
    const shown = detail.replace(/\S+/g, (word) => (word.length > 300 ? `${word.slice(0, 300)}…` : word));
    super(where ? `${where}: ${shown}` : shown);
  }
}

export type NoAnswerReason = 'not-unique' | 'not-converged' | 'over-budget' | 'no-closed-form' | 'undefined';

/** The input is well formed, but the question has no answer or none within reach. */
export class NoAnswerError extends PerlindError {
  override readonly name: string = 'NoAnswerError';

  constructor(
    readonly reason: NoAnswerReason,
    message: string,
  ) {
    super(message);
  }
}

/** Runs `work`, and gives `place` to an input error that has none yet. */
export function at<T>(place: Place, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError && describePlace(error.place) === '') throw new InputError(error.detail, place);
    throw error;
  }
}

/**
 * Whether the error is that of a 0/0, a divergence or their like.
 * @internal
 */
export function isUndefined(error: unknown): error is NoAnswerError & { readonly reason: 'undefined' } {
  return error instanceof NoAnswerError && error.reason === 'undefined';
}

/**
 * The result of `work`, or nothing if it throws an error of this kind.
 * @internal
 */
export function unless<T>(kind: new (...args: never[]) => PerlindError, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof kind) return undefined;
    throw error;
  }
}
