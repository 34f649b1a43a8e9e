const STATUS_OF = {
  'Invalid parameter': 400,
  Forbidden: 403,
  'History not enabled for this metric': 403,
  'Not Found': 404,
  'Method Not Allowed': 405,
  'Too Many Requests': 429,
  'Query Error': 500,
  'Expression Error': 500,
  'Internal Error': 500,
  Unavailable: 503,
  Timeout: 503,
} as const;

export type FailureKind = keyof typeof STATUS_OF;

/**
 * Why a request has no answer. `phrase` is for the visitor; `detail` may name internal hosts and is only logged.
 * It is thrown but is no Error, because a visitor can cause thousands a second and none needs a stack trace.
 */
export class Failure {
  readonly status: number;

  constructor(
    readonly kind: FailureKind,
    readonly detail = '',
    readonly phrase: string = kind,
  ) {
    this.status = STATUS_OF[kind];
  }

  toString(): string {
    return this.detail ? `${this.phrase}: ${this.detail}` : this.phrase;
  }
}

export function invalidParameter(explanation: string): Failure {
  return new Failure('Invalid parameter', '', `Invalid parameter: ${explanation}`);
}

export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  return new Failure('Internal Error', error instanceof Error ? (error.stack ?? error.message) : String(error));
}

/** Something the operator can put right. It is printed as it is, without a stack trace. */
export class OperatorError extends Error {}

/** A template, expression or selector that does not compile. `offset` counts from the start of its text. */
export class SourceError extends Error {
  constructor(
    message: string,
    readonly offset = 0,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  // A connection to a name with several addresses fails with an AggregateError that has no message of its own.
  if (error instanceof AggregateError) return error.errors.map(messageOf).join('; ');
  return error instanceof Error ? error.message : String(error);
}
