import { z } from 'zod';

/** An error as Discord's REST API gives it. */
export class ApiError extends Error {
  override name = 'ApiError';
  readonly status: number;
  readonly code: number;
  /** Whether the bot broke a rule, rather than met a circumstance that it could not know of. */
  readonly violation: boolean;

  constructor(status: number, code: number, message: string, { violation = true } = {}) {
    super(message);
    this.status = status;
    this.code = code;
    this.violation = violation;
  }
}

/** An error that a correct bot may meet too. */
export const expectedError = (status: number, code: number, message: string): ApiError =>
  new ApiError(status, code, message, { violation: false });

export const tooLarge = (): ApiError => new ApiError(413, 40005, 'Request entity too large');

const invalidBody = (reason: string): ApiError => new ApiError(400, 50035, `Invalid Form Body: ${reason}`);

export function demand(holds: boolean, reason: string): asserts holds {
  if (!holds) throw invalidBody(reason);
}

export function demandUnique(values: readonly unknown[], what: string): void {
  const seen = new Set();
  for (const value of values) {
    if (seen.has(value)) throw invalidBody(`${what} ${JSON.stringify(value)} is used twice`);
    seen.add(value);
  }
}

export function check<S extends z.ZodType>(schema: S, value: unknown): z.output<S> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const reasons = parsed.error.issues.slice(0, 5).map(({ path, message }) => `${path.join('.')} ${message}`);
  throw invalidBody(reasons.join('; ').trim());
}

/** Discord counts code points, not UTF-16 units. */
export const characterCount = (value: string | null | undefined): number =>
  value ? value.length - (value.match(/[\uD800-\uDBFF]/g)?.length ?? 0) : 0;

export const totalLength = (values: readonly (string | null | undefined)[]): number =>
  values.reduce((sum, value) => sum + characterCount(value), 0);

/** Text of `min` to `max` characters. Discord trims, so blank text counts as empty. */
export const text = (min: number, max: number) =>
  z
    .string()
    .refine((value) => value.isWellFormed(), 'holds half of a surrogate pair')
    .refine(
      (value) => value.trim().length >= min && (value.length <= max || characterCount(value) <= max),
      `must be ${min} to ${max} characters long`,
    );

export const whole = (min: number, max: number) => z.int().min(min).max(max);

/** An address that Discord takes for a link button or an embed. */
export const linkAddress = (max: number) =>
  text(1, max)
    .refine((url) => /^(https?|discord):\/\/\S+$/.test(url) && URL.canParse(url), {
      error: 'is not a web address',
      abort: true,
    })
    .refine(
      (url) => url.startsWith('discord:') || /\.[^.]/.test(new URL(url).hostname),
      'has no dot in its host',
    );
