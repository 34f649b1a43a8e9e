import type { Diagnostics } from '../config-fields/diagnostics.ts';
import type { Raw } from '../config-fields/fields.ts';
import { interpolate, type LoadContext, locateFile } from '../config-fields/interpolate.ts';
import { readSecretFile } from '../lib/files.ts';
import type { Login } from './access.ts';
import type { authSchema } from './schema.ts';

/** What htpasswd, Caddy, crypt, LDAP and web frameworks write, with or without a user name in front. */
const PASSWORD_HASH =
  /^([^:]*:)?(\$\$?(2[abxy]?|apr1|[1567y]|argon2\w*|scrypt|pbkdf2[\w-]*)\$|\{(S?SHA\d*|S?MD5|CRYPT|bcrypt)\}|(pbkdf2|scrypt|sha\d+)[:_$]|JDJ[hi5]J\w{60})/;

/** Why the owner will probably not get in with what they take for the password. */
function doubtAbout({ password = '', passwordFile }: Login): string | undefined {
  let content = password;
  try {
    if (passwordFile !== undefined) content = readSecretFile(passwordFile);
  } catch {
    // That the file cannot be read has been reported.
  }
  if (PASSWORD_HASH.test(content)) {
    return 'this looks like a hash, but it is taken literally, so visitors must type the hash; give the password itself';
  }
  // Windows' `echo secret > file` writes the space too.
  const hasUnseenPart = content.trim() !== '' && /^\s|\s$|\n/.test(content);
  return hasUnseenPart ? 'the password has a space at one end, or a second line, which is part of it' : undefined;
}

/** A missing part is an error here, since a half-written section must not leave the pages open. */
export function compileLogin(raw: Raw<typeof authSchema>, context: LoadContext, diagnostics: Diagnostics): Login {
  if (context.isExport) return { protect: raw.protect };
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
  const login = { username, password, passwordFile, protect: raw.protect };
  const doubt = doubtAbout(login);
  if (doubt) diagnostics.warn(['auth', fileName === undefined ? 'password' : 'passwordFile'], doubt);
  return login;
}
