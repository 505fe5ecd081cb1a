import { invalidEmail } from '../MailerError.ts';

type Headers = Readonly<Record<string, string>>;

const RESERVED =
  /^(?:from|sender|to|cc|bcc|reply-to|return-path|subject|date|message-id|mime-version|resent-.*|content-(?:type|transfer-encoding))$/i;

/** The mail's own headers on top of the default ones, whatever their case. */
export function mergeHeaders(defaults: Headers = {}, own: Headers = {}): Headers {
  const merged = new Map<string, [string, string]>();
  for (const [name, value] of [...Object.entries(defaults), ...Object.entries(own)]) {
    if (!/^[a-z][a-z\d-]*$/i.test(name)) {
      throw invalidEmail(`${JSON.stringify(name)} cannot be the name of a mail header. Use letters, digits and "-".`);
    }
    if (RESERVED.test(name)) {
      throw invalidEmail(`The header "${name}" is written by the mailer. Use fields such as "to" and "subject".`);
    }
    if (typeof value !== 'string' || /\p{Cc}/u.test(value)) {
      throw invalidEmail(`The mail header "${name}" must be one line of text, and is ${JSON.stringify(value)}.`);
    }
    merged.set(name.toLowerCase(), [name, value]);
  }
  return Object.fromEntries(merged.values());
}
