import { choice, section, text } from '../config-fields/fields.ts';

export const authSchema = section(
  `A password for visitors. In its values, $\{NAME} is replaced from the environment.`,
  {
    username: text('The user name.'),
    password: text('The password itself, and not a hash of it.'),
    passwordFile: text('A file that holds the password. It is read for each request, so it may change.'),
    protect: choice(
      ['pages', 'all'],
      'What needs the password. pages is the gallery, the status pages and the feed. all adds badges, graphs and cards.',
    ).prefault('pages'),
  },
).meta({ required: ['username'], oneOf: [{ required: ['password'] }, { required: ['passwordFile'] }] });
