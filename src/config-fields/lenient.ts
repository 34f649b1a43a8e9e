import * as z from 'zod';

/**
 * The same key, except that a value which it refuses is a warning and counts as unset. This is for a key that an
 * earlier version ignored: a config that loaded then must still load, whatever it has there.
 */
export function lenient<Schema extends z.ZodOptional>(field: Schema): Schema {
  function warnIfRefused(input: unknown, context: z.RefinementCtx): unknown {
    const [issue] = field.safeParse(input, { jitless: true }).error?.issues ?? [];
    if (issue) {
      const message = `is ignored, because it ${issue.message}`;
      context.addIssue({ code: 'custom', message, params: { severity: 'warning' } });
    }
    return input;
  }
  return z.preprocess(warnIfRefused, field).optional() as unknown as Schema;
}
