import type { Diagnostics } from '../config-fields/diagnostics.ts';
import { choice, type Raw, section, text } from '../config-fields/fields.ts';
import { interpolate, type LoadContext, locateFile } from '../config-fields/interpolate.ts';

export const authSchema = section(`A password for visitors. $\{NAME} is replaced from the environment.`, {
  username: text('The user.'),
  password: text('The password.'),
  passwordFile: text('A file with the password, read for each request.'),
  protect: choice(
    ['pages', 'all'],
    'pages is the gallery, the status pages and the feed. all adds badges, graphs and cards.',
  ).prefault('pages'),
}).meta({ required: ['username'], oneOf: [{ required: ['password'] }, { required: ['passwordFile'] }] });

export type AuthConfig = Raw<typeof authSchema>;

/** Every slip here is an error, since a half-written block must not leave the pages open. */
export function compileAuth(
  raw: AuthConfig | undefined,
  context: LoadContext,
  diagnostics: Diagnostics,
): AuthConfig | undefined {
  if (!raw) return undefined;
  const filledIn = (key: 'username' | 'password' | 'passwordFile'): string | undefined =>
    raw[key] && interpolate(raw[key], ['auth', key], context, diagnostics);
  const username = filledIn('username');
  const password = filledIn('password');
  const fileName = filledIn('passwordFile');

  diagnostics.requireKey(username, ['auth', 'username'], 'me');
  if (username?.includes(':')) diagnostics.error(['auth', 'username'], 'a username cannot hold a colon');
  if (fileName === undefined) diagnostics.requireKey(password, ['auth', 'password'], `$\{PAGE_PASSWORD}`);
  if (fileName !== undefined && password !== undefined) {
    diagnostics.error(['auth', 'password'], 'password and passwordFile exclude each other; remove one');
  }
  const passwordFile =
    fileName === undefined ? undefined : locateFile(fileName, ['auth', 'passwordFile'], context, diagnostics);
  return { username, password, passwordFile, protect: raw.protect };
}
