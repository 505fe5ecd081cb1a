import { Assert } from 'partita/validator';

/** An address in ASCII. MariaDB and MySQL ignore accents, so "ánn@" would take the place of "ann@" in the table. */
export const AccountAddress = Assert.Sequentially([
  Assert.Email(),
  Assert.Regex({ pattern: /^\p{ASCII}*$/u, message: 'Enter a valid email address.' }),
]);
