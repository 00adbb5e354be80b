import { InputError, NoAnswerError } from '../../base/errors.js';
import { mathStyles } from '../../output/fonts.js';
import type { AnswerOf, Failure, JobName, Outcome, RequestOf } from '../protocol.js';
import { inPageWords } from '../wording.js';
import { verifyClaims } from './claims.js';
import { deriveSheet, formulaCode, writeDerivation } from './derivation.js';
import { levelsPicture, plotPicture, solutionSheet } from './numbers.js';
import { outlineOf } from './outline.js';

type OnProgress = (fraction: number) => void;

const JOBS: { [N in JobName]: (request: RequestOf<N>, onProgress: OnProgress) => AnswerOf<N> } = {
  fonts: () => mathStyles(),
  outline: outlineOf,
  derive: deriveSheet,
  write: writeDerivation,
  code: formulaCode,
  solve: solutionSheet,
  plot: plotPicture,
  levels: levelsPicture,
  verify: verifyClaims,
};

function failureOf(error: unknown): Failure {
  if (error instanceof InputError) {
    const { detail, place } = error;
    const named = place.file?.startsWith('--') ? { file: inPageWords(place.file) } : place;
    return { kind: 'input', message: inPageWords(detail), place: named };
  }
  const message = inPageWords((error as Error).message);
  return { kind: error instanceof NoAnswerError ? 'no-answer' : 'fault', message, place: {} };
}

export function runJob<N extends JobName>(job: N, request: RequestOf<N>, onProgress: OnProgress): Outcome<N> {
  try {
    return { answer: JOBS[job](request, onProgress) };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}
