/** What stands in a profile in place of a secret. */
export const HIDDEN = '[hidden]';

const SECRET_NAME = new RegExp(
  'passw(or)?d|passphrase|secret|token|authorization|cookie|credential|signature|' +
    '(api|private|access|app|auth)_?key|session_?id|security_?stamp|card_?number|(^|_)(pass|pwd|pin|otp|cvv|cvc|dsn)(_|$)',
);
const URL_PASSWORD = /(?<=:\/\/[^\s:/@]{0,256}:)[^\s/]{1,256}(?=@)/g;
const QUERY_FIELD = /([?&])([^\s=&#?]{1,200})=[^\s&#"'<>]+/g;
const PASSWORD_HASH = /\$(?:argon2(?:id|i|d)|2[aby]|scrypt|pbkdf2[\w-]*)\$[\w$=,+./-]{20,}/g;
const MAX_VALUES = 1000;
const LONGEST_VALUE = 4096;

function toSnakeCase(name: string): string {
  return name
    .replace(/%5[bd]/gi, '_')
    .replace(/(?<=[a-z\d])(?=[A-Z])|[^\p{L}\d]+/gu, '_')
    .toLowerCase();
}

/** Knows the secrets of one request: by the names that they go under, and by their values once it has met them. */
export class Secrets {
  private readonly names: Set<string>;
  private readonly values = new Set<string>();

  constructor(names: Iterable<string> = []) {
    this.names = new Set(Array.from(names, toSnakeCase));
  }

  isSecret(name: string): boolean {
    const words = toSnakeCase(name);
    return SECRET_NAME.test(words) || this.names.has(words);
  }

  addName(name: string): void {
    this.names.add(toSnakeCase(name));
  }

  /** Notes a secret, to hide it wherever else it turns up, and gives what stands for it. */
  hide(value: unknown): string {
    if (typeof value === 'string' && value.includes('://')) {
      value.match(URL_PASSWORD)?.forEach((password) => this.remember(password));
    } else if (typeof value === 'string') {
      this.remember(value);
    }
    return HIDDEN;
  }

  /** A JSON copy in whose texts no known secret, password of a URL, secret query field or password hash is left. */
  scrub<T>(data: T): T {
    const known = [...this.values].sort((left, right) => right.length - left.length);
    const clean = (text: string): string =>
      known
        .reduce((rest, value) => (rest.length < value.length ? rest : rest.replaceAll(value, HIDDEN)), text)
        .replace(URL_PASSWORD, HIDDEN)
        .replace(PASSWORD_HASH, HIDDEN)
        .replace(QUERY_FIELD, (field, mark: string, name: string) =>
          this.isSecret(name) || name.split(/%5[bd]|[[\]]/i).some((part) => this.isSecret(part))
            ? `${mark}${name}=${HIDDEN}`
            : field,
        );
    return JSON.parse(
      JSON.stringify(data, (_key, value: unknown) => (typeof value === 'string' ? clean(value) : value)),
    ) as T;
  }

  private remember(value: string): void {
    // A short value or a plain word would also match innocent text, which would give it away.
    const isDistinct = value.length >= 8 && !/^[A-Z]?[a-z]{1,15}$/.test(value);
    if (isDistinct && value.length <= LONGEST_VALUE && this.values.size < MAX_VALUES) {
      this.values.add(value).add(encodeURIComponent(value.toWellFormed()));
    }
  }
}
