import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ServiceLocator } from '../../dependency-injection/index.ts';
import type { LoggerInterface } from '../../logger/index.ts';
import { runInScope } from '../../scope/index.ts';
import type { MaybePromise } from '../../support/index.ts';

/** Tells the readiness route whether something that the application needs is there. */
export interface HealthCheckInterface {
  /** Throws when it is not. The signal aborts when the answer comes too late to count. */
  check(signal: AbortSignal): MaybePromise<void>;
}

export interface HealthSettings {
  readonly livenessPath: string | null;
  readonly readinessPath: string | null;
  /** Seconds for each check. */
  readonly timeout: number;
  /** The checks without which the application still serves. */
  readonly optional: readonly string[];
}

interface Report {
  readonly status: 'ok' | 'degraded' | 'failing' | 'stopping';
  readonly checks?: Readonly<Record<string, 'ok' | 'failing'>>;
}

const QUESTION_MARK = 0x3f;

function isAt(url: string, path: string | null): boolean {
  return (
    path !== null &&
    url.startsWith(path) &&
    (url.length === path.length || url.charCodeAt(path.length) === QUESTION_MARK)
  );
}

function send(target: ServerResponse, report: Report): void {
  target.statusCode = report.status === 'ok' || report.status === 'degraded' ? 200 : 503;
  target.setHeader('content-type', 'application/json').setHeader('cache-control', 'no-store');
  target.end(JSON.stringify(report));
}

/** Answers the liveness and readiness routes, ahead of middleware, trusted hosts and firewalls. */
export class HealthProbes {
  private readonly failing = new Set<string>();
  private round: Promise<Report> | undefined;

  constructor(
    private readonly settings: HealthSettings,
    private readonly checks: ServiceLocator<HealthCheckInterface>,
    private readonly logger: LoggerInterface,
  ) {}

  /** Whether the request was a probe, which is then being answered. */
  answer({ method, url = '/' }: IncomingMessage, target: ServerResponse, isStopping: boolean): boolean {
    const isLiveness = isAt(url, this.settings.livenessPath);
    if (!(isLiveness || isAt(url, this.settings.readinessPath)) || (method !== 'GET' && method !== 'HEAD')) {
      return false;
    }
    if (isLiveness || isStopping) {
      send(target, { status: isLiveness ? 'ok' : 'stopping' });
    } else {
      // Probes that overlap share a round, so a flood of them is no flood on the database.
      this.round ??= this.runChecks().finally(() => (this.round = undefined));
      void this.round.then((report) => send(target, report));
    }
    return true;
  }

  private async runChecks(): Promise<Report> {
    const names = this.checks.keys;
    await Promise.all(names.map((name) => this.runCheck(name)));
    const isNeeded = (name: string): boolean => !this.settings.optional.includes(name);
    return {
      status: this.failing.size === 0 ? 'ok' : [...this.failing].some(isNeeded) ? 'failing' : 'degraded',
      checks: Object.fromEntries(names.map((name) => [name, this.failing.has(name) ? 'failing' : 'ok'])),
    };
  }

  private async runCheck(name: string): Promise<void> {
    const { timeout } = this.settings;
    const waiting = new AbortController();
    const late = Promise.withResolvers<never>();
    const timer = setTimeout(() => {
      late.reject(new DOMException(`It gave no answer within ${timeout} s.`, 'TimeoutError'));
      waiting.abort();
    }, timeout * 1000);
    try {
      await Promise.race([late.promise, runInScope(async () => (await this.checks.get(name)).check(waiting.signal))]);
      if (this.failing.delete(name)) {
        this.logger.info('A health check passes again.', { check: name });
      }
    } catch (error) {
      if (!this.failing.has(name)) {
        this.failing.add(name);
        this.logger.error('A health check fails.', { check: name, error });
      }
    } finally {
      clearTimeout(timer);
    }
  }
}
