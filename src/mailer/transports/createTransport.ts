import { resolve } from 'node:path';
import { didYouMean } from '../../support/index.ts';
import { MailerError } from '../MailerError.ts';
import { FileTransport } from './FileTransport.ts';
import { MemoryTransport } from './MemoryTransport.ts';
import { SmtpTransport } from './SmtpTransport.ts';
import type { TransportInterface } from './TransportInterface.ts';

const SMTP_OPTIONS = ['require_tls', 'verify_peer', 'ca_file', 'local_domain', 'timeout', 'max_connections'];
const ENCODE = 'Percent-encode "@", ":", "/", "?", "#" and "%" in the user and the password.';

/** No message repeats the DSN, or a part of it that may be a password. */
function invalidDsn(problem: string): MailerError {
  return new MailerError('invalid_dsn', `The mailer's DSN ${problem}`);
}

class DsnOptions {
  private readonly values: URLSearchParams;

  constructor(query: string, known: readonly string[]) {
    this.values = new URLSearchParams(query);
    const unknown = [...this.values.keys()].find((name) => !known.includes(name));
    if (unknown !== undefined) {
      throw invalidDsn(`has no option "${unknown}".${didYouMean(unknown, known) || ` It takes ${known.join(', ')}.`}`);
    }
  }

  text(name: string): string | undefined {
    return this.values.get(name) ?? undefined;
  }

  flag(name: string, fallback: boolean): boolean {
    const value = this.text(name) ?? String(fallback);
    if (!/^(?:true|false|1|0)$/.test(value)) {
      throw invalidDsn(`needs true or false for "${name}".`);
    }
    return value === 'true' || value === '1';
  }

  number(name: string, fallback: number, kind: 'number' | 'whole number' = 'whole number'): number {
    const value = Number(this.text(name) ?? fallback);
    if (!(value > 0 && (kind === 'number' ? Number.isFinite(value) : Number.isInteger(value)))) {
      throw invalidDsn(`needs a ${kind} above 0 for "${name}".`);
    }
    return value;
  }
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw invalidDsn(`has a "%" that starts no escape. ${ENCODE}`);
  }
}

function createSmtp(dsn: string): SmtpTransport {
  const url = URL.parse(dsn);
  if (!url?.hostname || url.pathname.length > 1 || url.hash !== '' || url.search.includes('@')) {
    throw invalidDsn(`is not of the form smtp://user:password@host:port. ${ENCODE}`);
  }
  const options = new DsnOptions(url.search, SMTP_OPTIONS);
  const secure = url.protocol === 'smtps:' || url.port === '465';
  const auth = url.username === '' ? undefined : { user: decode(url.username), pass: decode(url.password) };
  return new SmtpTransport({
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || (secure ? 465 : auth ? 587 : 25)),
    secure,
    auth,
    requireTls: options.flag('require_tls', auth !== undefined),
    verifyPeer: options.flag('verify_peer', true),
    caFile: options.text('ca_file'),
    localDomain: options.text('local_domain'),
    timeout: options.number('timeout', 30, 'number'),
    maxConnections: options.number('max_connections', 5),
  });
}

/** The transport of a DSN. It has not touched its server or folder yet. */
export function createTransport(dsn: string, directory = 'var/mail'): TransportInterface {
  const [, scheme, path = '', query = ''] = /^(\w+):\/\/([^?]*)\??(.*)$/.exec(dsn.trim()) ?? [];
  switch (scheme) {
    case 'smtp':
    case 'smtps':
      return createSmtp(dsn.trim());
    case 'file':
      return new FileTransport(resolve(decode(path) || directory), new DsnOptions(query, ['keep']).number('keep', 50));
    case 'memory':
      return new MemoryTransport(new DsnOptions(query, ['keep']).number('keep', 1000));
    default:
      throw invalidDsn('must start with smtp://, smtps://, file:// or memory://.');
  }
}
