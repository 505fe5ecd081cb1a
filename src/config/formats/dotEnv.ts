import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { lineFinder, setOwn } from '../../support/index.ts';
import { ConfigError, type ConfigErrorCode } from '../ConfigError.ts';
import { MAX_EXPANSION } from '../limits.ts';
import { normalizeText, readText } from './text.ts';

type Variables = Record<string, string | undefined>;

const BLANK = /(?:\s+|#.*)*/y;
const NAME = /(?:export[ \t]+)?([A-Za-z_]\w*)[^\S\n]*=/y;
const VALUE = /[^\S\n]*(?:'([^']*)'|"((?:[^"\\]|\\[^])*)"|(?!['"\s]))/y;
const REST_OF_LINE = /.*/y;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '"': '"', '\\': '\\', $: '$' };

/**
 * Parses a `.env` text. `${NAME}` and `${NAME:-fallback}` read `environment` first, then earlier lines, then
 * `inherited`. A `$` without braces is only a dollar sign, so a password or a hash is never cut.
 */
export function parseDotEnv(
  source: string,
  file = '.env',
  environment: Variables = {},
  inherited: Variables = {},
): Record<string, string> {
  const text = normalizeText(source);
  const values: Record<string, string> = {};
  let offset = 0;
  let expansion = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    offset += match?.[0].length ?? 0;
    return match;
  };
  const fail = (message: string, code: ConfigErrorCode = 'syntax'): never => {
    throw new ConfigError(code, message, { location: { file, line: lineFinder(text)(offset) } });
  };
  const expand = (value: string, isQuoted: boolean): string =>
    value.replace(/\\([^])|\$\{(\w+)(?::-([^}]*))?\}/g, (whole, escaped?: string, name?: string, fallback?: string) => {
      if (escaped !== undefined) {
        return isQuoted || escaped === '$' ? (ESCAPES[escaped] ?? whole) : whole;
      }
      const found = [environment, values, inherited].map((known) => known[name!]).find((v) => typeof v === 'string');
      const result = found || (fallback ?? found);
      expansion += result?.length ?? 0;
      if (expansion > MAX_EXPANSION) {
        fail(`References expand to more than ${MAX_EXPANSION} characters. Use fewer of them.`, 'limit_exceeded');
      }
      return (
        result ?? fail(`\${${name}} is not set. Set it above, write \${${name}:-} or put the value in single quotes.`)
      );
    });

  for (take(BLANK); offset < text.length; take(BLANK)) {
    const name = take(NAME)?.[1] ?? fail('Expected NAME=value. A name has letters, digits and underscores.');
    const [opening, single, double] = take(VALUE) ?? valueAtLineEnd() ?? fail(`The quote in ${name} is never closed.`);
    const rest = take(REST_OF_LINE)![0];
    if (single === undefined && double === undefined) {
      setOwn(values, name, expand(`${opening}${rest}`.replace(/\s#.*/, '').trim(), false));
    } else if (/^\s*(#|$)/.test(rest)) {
      setOwn(values, name, single ?? expand(double!, true));
    } else {
      fail(`Text follows the closing quote of ${name}. Put the whole value inside the quotes.`);
    }
  }
  return values;

  function valueAtLineEnd(): RegExpExecArray | null {
    return take(/[^\S\n]*(?=\n)/y);
  }
}

/**
 * Reads `.env`, `.env.local` (not for `test`), `.env.<env>` and `.env.<env>.local`. A later file wins, and
 * `environment` wins over all. The result includes `environment`, and its `APP_ENV` is the one that was used.
 */
export function loadEnvFiles(directory: string, environment: Variables): Variables & { APP_ENV: string } {
  const fromFiles: Variables = {};
  const read = (name: string): void => {
    const file = join(directory, name);
    if (existsSync(file)) {
      Object.assign(fromFiles, parseDotEnv(readText(file), file, environment, fromFiles));
    }
  };
  const currentName = (): string => environment.APP_ENV || fromFiles.APP_ENV || 'dev';
  read('.env');
  if (currentName() !== 'test') {
    read('.env.local');
  }
  const name = currentName();
  read(`.env.${name}`);
  read(`.env.${name}.local`);
  const defined = Object.entries(environment).filter(([, value]) => value !== undefined);
  return { ...fromFiles, ...Object.fromEntries(defined), APP_ENV: name };
}
