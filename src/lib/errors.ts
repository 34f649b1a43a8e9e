import { mapStackTrace } from './stack-trace.ts';

/** The HTTP status of each error code, and the phrase that a visitor sees. */
const CODES = {
  invalid_parameter: { status: 400, phrase: 'Invalid parameter' },
  forbidden: { status: 403, phrase: 'Forbidden' },
  history_disabled: { status: 403, phrase: 'History not enabled for this metric' },
  not_found: { status: 404, phrase: 'Not Found' },
  method_not_allowed: { status: 405, phrase: 'Method Not Allowed' },
  rate_limited: { status: 429, phrase: 'Too Many Requests' },
  query_error: { status: 500, phrase: 'Query Error' },
  expression_error: { status: 500, phrase: 'Expression Error' },
  internal_error: { status: 500, phrase: 'Internal Error' },
  unavailable: { status: 503, phrase: 'Unavailable' },
  timeout: { status: 503, phrase: 'Timeout' },
} as const;

export type ErrorCode = keyof typeof CODES;

/** Why a request has no answer. `phrase` is public. `detail` may name internal hosts, and is only logged. */
export class AppError extends Error {
  readonly status: (typeof CODES)[ErrorCode]['status'];

  constructor(
    readonly code: ErrorCode,
    public detail = '',
    readonly phrase: string = CODES[code].phrase,
  ) {
    // These are expected, and a visitor can cause thousands a second, so no stack trace is captured.
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 0;
    super(detail ? `${phrase}: ${detail}` : phrase);
    Error.stackTraceLimit = limit;
    this.status = CODES[code].status;
  }

  /** This error, with its detail replaced in the message too. */
  withDetail(detail: string): this {
    this.detail = detail;
    this.message = `${this.phrase}: ${detail}`;
    this.stack = this.message;
    return this;
  }

  /** Whether the same request may well succeed a moment later. */
  get isTransient(): boolean {
    return this.status === 503;
  }
}

/** A URL parameter that cannot be used. The explanation is public. */
export class InvalidParameterError extends AppError {
  /** `hint` is advice for the config's owner. It is kept apart from the phrase, because programs compare that. */
  constructor(
    explanation: string,
    readonly hint?: string,
  ) {
    super('invalid_parameter', '', `${CODES.invalid_parameter.phrase}: ${explanation}`);
  }
}

/** Work that was refused because too much of it is waiting. */
export class OverloadError extends AppError {
  constructor(detail: string) {
    super('unavailable', detail);
  }
}

/** Any other error is a bug. It becomes an Internal Error, with its stack trace as the detail. */
export function toAppError(error: unknown): AppError {
  if (error instanceof AppError) return error;
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  return new AppError('internal_error', mapStackTrace(detail));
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

export function printOperatorError({ message }: OperatorError): void {
  console.error(message.replace(/^/gm, 'promshield: '));
}
