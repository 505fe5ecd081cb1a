import { isIP } from 'node:net';
import { quoted } from '../errors/HttpFoundationError.ts';
import { BadRequestHttpError } from '../errors/statusErrors.ts';
import { parseParameters, splitHeader } from '../headers/syntax.ts';
import type { Message } from './Message.ts';
import type { RequestOptions } from './RequestOptions.ts';

type Detail = 'for' | 'host' | 'proto' | 'port' | 'prefix';

const HOST = /^(?:\[[\da-f:.]+\]|[\w-]+(?:\.[\w-]+)*\.?|)$/;
const PREFIX = /^(?:\/[\w.~%!$&'()*+,;=:@-]+)*$/;
const SECURE_PROTOCOLS = new Set(['https', 'on', 'ssl', '1']);

/**
 * Who sent a request and to which address, as far as trusted proxies vouch for it.
 * A bad header is refused once and reads as absent from then on, so that the error page can be drawn.
 */
export class Origin {
  readonly isFromTrustedProxy: boolean;
  private checkedHost: string | undefined;
  private refused: Set<Detail> | undefined;

  constructor(
    private readonly message: Message,
    private readonly options: RequestOptions,
  ) {
    this.isFromTrustedProxy = options.trustsAnyPeer || (options.isTrustedProxy?.(this.peer ?? '') ?? false);
  }

  get isSecure(): boolean {
    const protocol = this.forwarded('proto');
    return protocol === undefined
      ? this.message.socket.encrypted === true
      : SECURE_PROTOCOLS.has(protocol.toLowerCase());
  }

  get host(): string {
    if (this.checkedHost !== undefined) {
      return this.checkedHost;
    }
    const host = this.authority.trim().replace(/:\d*$/, '').toLowerCase();
    const { trustedHosts } = this.options;
    this.checkedHost = '';
    if (host.length > 255 || !HOST.test(host)) {
      throw new BadRequestHttpError(`${quoted(host)} is not a host name.`);
    }
    if (trustedHosts.length > 0 && !trustedHosts.some((pattern) => pattern.test(host))) {
      throw new BadRequestHttpError(`The host ${quoted(host)} is not one of the trusted hosts.`);
    }
    return (this.checkedHost = host);
  }

  get port(): number {
    const port = Number(this.forwarded('port') ?? portOf(this.authority));
    return Number.isInteger(port) && port > 0 && port < 65_536 ? port : this.defaultPort;
  }

  get defaultPort(): number {
    return this.isSecure ? 443 : 80;
  }

  get prefix(): string {
    const prefix = this.forwarded('prefix')?.replace(/\/$/, '') ?? '';
    if (prefix !== '' && !PREFIX.test(prefix)) {
      this.refuse('prefix', `The X-Forwarded-Prefix ${quoted(prefix)} is not a path.`);
    }
    return prefix;
  }

  /** The addresses that are not trusted proxies, nearest first. */
  get clientIps(): string[] {
    const { peer } = this;
    const chain = this.forwardedValues('for', (values) => this.withoutProxies(values));
    return chain.length > 0 || peer === undefined ? chain : [peer];
  }

  private get peer(): string | undefined {
    return this.message.socket.remoteAddress?.replace(/^::ffff:(?=\d+\.)/i, '');
  }

  private get authority(): string {
    return this.forwarded('host') ?? this.message.headers.host ?? '';
  }

  private withoutProxies(values: string[]): string[] {
    const addresses = values.map(withoutPort).filter((address) => isIP(address) !== 0);
    const clients = addresses.filter((address) => address !== this.peer && !this.options.isTrustedProxy?.(address));
    return clients.length > 0 ? clients.reverse() : addresses.slice(0, 1);
  }

  private forwarded(detail: Detail): string | undefined {
    return this.isFromTrustedProxy ? this.forwardedValues(detail)[0] : undefined;
  }

  private forwardedValues(detail: Detail, refine = (values: string[]) => values): string[] {
    if (!this.isFromTrustedProxy || this.refused?.has(detail)) {
      return [];
    }
    const legacy = refine(this.trustedHeader(`x-forwarded-${detail}`));
    const standard = refine(this.standardValues(detail));
    if (legacy.length > 0 && standard.length > 0 && legacy.join() !== standard.join()) {
      this.refuse(
        detail,
        `The Forwarded and X-Forwarded-${detail} headers disagree. Trust only the one that your proxy sets.`,
      );
    }
    return legacy.length > 0 ? legacy : standard;
  }

  private standardValues(detail: Detail): string[] {
    if (detail === 'port') {
      return this.standardValues('host').map((host) => portOf(host) ?? String(this.defaultPort));
    }
    return (detail === 'prefix' ? [] : this.trustedHeader('forwarded'))
      .map((element) => parseParameters(splitHeader(element, ';')).get(detail))
      .filter((value) => typeof value === 'string');
  }

  private trustedHeader(name: string): string[] {
    const value = this.options.trustedHeaders.has(name) ? this.message.headers[name] : undefined;
    if (value === undefined) {
      return [];
    }
    // A quote that a client left open must not swallow what the proxy appended.
    return String(value)
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean);
  }

  private refuse(detail: Detail, message: string): never {
    (this.refused ??= new Set()).add(detail);
    throw new BadRequestHttpError(message);
  }
}

function portOf(authority: string): string | undefined {
  return /:(\d+)$/.exec(authority)?.[1];
}

function withoutPort(address: string): string {
  return /^\[(.*)\]/.exec(address)?.[1] ?? /^([\d.]+\.\d+):/.exec(address)?.[1] ?? address;
}
