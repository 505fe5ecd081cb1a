import { AsEventListener } from '../../event-dispatcher/index.ts';
import { HttpError, type Request } from '../../http-foundation/index.ts';
import type { Action, ControllerArgumentsEvent, ControllerEvent } from '../../http-kernel/index.ts';
import { didYouMean, type MaybePromise } from '../../support/index.ts';
import type { AccessDecisionManager } from '../authorization/AccessDecisionManager.ts';
import { AccessDeniedError } from '../authorization/AccessDeniedError.ts';
import type { AccessAttribute } from '../authorization/VoterInterface.ts';
import { methodsOf } from '../firewall/compileMatcher.ts';
import type { Security } from '../Security.ts';
import { SecurityError } from '../SecurityError.ts';
import { IsGranted, type IsGrantedOptions } from './attributes.ts';

type Check = IsGrantedOptions & { attribute: AccessAttribute };
type Values = Readonly<Record<string, unknown>>;

function needsArguments({ attribute, subject }: Check): boolean {
  return subject !== undefined || (typeof attribute !== 'string' && /\bargs\b/.test(attribute.expression));
}

/** Enforces `@IsGranted`. */
export class IsGrantedListener {
  private readonly checks = new WeakMap<Action, readonly Check[]>();
  private readonly checkedEarly = new WeakMap<Request, Action>();

  constructor(
    private readonly security: Security,
    private readonly decisions: AccessDecisionManager,
  ) {}

  /** What needs no argument comes first, so that a stranger learns nothing from a 404 or a 422. */
  @AsEventListener({ priority: -128 })
  checkEarly({ request, action, controller }: ControllerEvent): MaybePromise<void> {
    const checks = this.checksOf(action);
    if (checks.length === 0 || controller !== undefined) {
      return undefined;
    }
    this.checkedEarly.set(request, action);
    return this.enforce(
      checks.filter((check) => !needsArguments(check)),
      request,
      {},
    );
  }

  @AsEventListener({ priority: 20 })
  checkWithArguments(event: ControllerArgumentsEvent): MaybePromise<void> {
    const { request, action } = event;
    const checks = this.checksOf(action);
    if (checks.length === 0) {
      return undefined;
    }
    const remaining = this.checkedEarly.get(request) === action ? checks.filter(needsArguments) : checks;
    return this.enforce(remaining, request, event.namedArguments);
  }

  private checksOf(action: Action): readonly Check[] {
    let checks = this.checks.get(action);
    if (checks === undefined) {
      checks = action.attributes(IsGranted).map((check) => ({ ...check, methods: methodsOf(check.methods) }));
      const { name, parameterNames, location } = action;
      const unknown = checks.flatMap(({ subject }) => subject ?? []).find((one) => !parameterNames.includes(one));
      if (unknown !== undefined) {
        const message = `@IsGranted names the subject "${unknown}", but ${name} has no such parameter.${didYouMean(unknown, parameterNames)}`;
        throw new SecurityError('invalid_rule', message, { location });
      }
      this.checks.set(action, checks);
    }
    return checks;
  }

  private async enforce(checks: readonly Check[], request: Request, values: Values): Promise<void> {
    for (const { attribute, subject: names, message, statusCode, methods } of checks) {
      if (methods !== undefined && !methods.includes(request.method)) {
        continue;
      }
      const subject =
        typeof names === 'string'
          ? values[names]
          : names && Object.fromEntries(names.map((name) => [name, values[name]]));
      if (!(await this.decisions.decide(await this.security.getToken(), attribute, subject, values))) {
        throw statusCode === undefined
          ? new AccessDeniedError(message, { attribute, subject })
          : new HttpError(statusCode, message);
      }
    }
  }
}
