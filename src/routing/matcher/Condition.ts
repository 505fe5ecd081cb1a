import { type Expression, ExpressionError, ExpressionLanguage } from '../../expression-language/index.ts';
import type { Request } from '../../http-foundation/index.ts';
import type { CompiledRoute } from '../RouteTable.ts';
import { RoutingError } from '../RoutingError.ts';

/** `context` in a condition, with the methods that conditions written for Symfony call. */
export class ConditionContext {
  readonly #request: Request;
  readonly #scheme: string | undefined;

  constructor(request: Request, scheme: string | undefined) {
    this.#request = request;
    this.#scheme = scheme;
  }

  getMethod(): string {
    return this.#request.method;
  }

  getScheme(): string {
    return this.#scheme ?? this.#request.scheme;
  }

  isSecure(): boolean {
    return this.getScheme() === 'https';
  }

  getHost(): string {
    return this.#request.host;
  }

  getBaseUrl(): string {
    return this.#request.basePath;
  }

  getPathInfo(): string {
    return this.#request.pathInfo;
  }

  getQueryString(): string {
    return this.#request.rawQueryString;
  }
}

/** Parses a condition and checks its variables and functions. `env` holds the answers of `env()`. */
export function parseCondition(source: string, env: Readonly<Record<string, unknown>> = {}): Expression {
  const language = new ExpressionLanguage({ functions: { env: (name: string) => env[name] }, cacheSize: 1 });
  return language.compile(source, ['request', 'context', 'params']);
}

/** A route's condition, ready to be tested. */
export class Condition {
  private readonly expression: Expression;

  constructor(
    source: string,
    private readonly route: CompiledRoute,
  ) {
    this.expression = parseCondition(source, route.conditionEnv);
  }

  holds(request: Request, params: Readonly<Record<string, unknown>>, scheme: string | undefined): boolean {
    try {
      return this.expression.test({ request, params, context: new ConditionContext(request, scheme) });
    } catch (cause) {
      if (!(cause instanceof ExpressionError)) {
        throw cause;
      }
      const { name, location } = this.route;
      const message = `The condition of the route "${name}" failed. ${cause.message}`;
      throw new RoutingError('condition_failed', message, { location, cause });
    }
  }
}
