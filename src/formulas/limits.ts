// Bounds what one run of a template or expression may make and do. A formula runs on the thread that serves every
// request, and labels can make a harmless one explode.

/** The most characters in any text or list that a formula makes. */
export const MAX_SIZE = 65_536;
/** A step is one operation, call or turn of a loop. */
export const MAX_STEPS = 20_000;
/** Reading or making this many characters also counts as a step. */
const CHARACTERS_PER_STEP = 32;

/** A formula went past a limit. Unlike other errors, `||` and `&&` do not pass over it. */
export class LimitError extends Error {}

// Formulas run synchronously and never inside each other, so one counter serves them all.
let stepsLeft = Infinity;

/** Runs a formula, or a part of one, with a full allowance of steps. */
export function withinLimits<Result>(run: () => Result): Result {
  stepsLeft = MAX_STEPS;
  try {
    return run();
  } finally {
    stepsLeft = Infinity;
  }
}

export function countSteps(steps: number): void {
  stepsLeft -= steps;
  if (stepsLeft < 0) throw new LimitError(`the formula takes more than ${MAX_STEPS} steps`);
}

export function countCharacters(characters: number): void {
  countSteps(characters / CHARACTERS_PER_STEP);
}

/** Where one call can multiply a size, call this before the text is made. */
export function checkSize(characters: number): void {
  if (characters > MAX_SIZE) throw new LimitError(`the formula makes a value of more than ${MAX_SIZE} characters`);
}
