import { HttpError } from '../http-foundation/index.ts';
import type { Violation } from './Violation.ts';

const MOST_IN_MESSAGE = 10;
const MOST_IN_RESPONSE = 100;

/** Violations as an error. Left uncaught in a controller, it is a 422 problem that lists them. */
export class ValidationFailedError extends HttpError {
  constructor(
    readonly violations: readonly Violation[],
    status = 422,
  ) {
    const lines = violations.slice(0, MOST_IN_MESSAGE).map(String);
    const rest = violations.length - lines.length;
    super(status, [...lines, ...(rest > 0 ? [`(+${rest})`] : [])].join('\n'));
  }

  get problemDetails(): object {
    const violations = this.violations.slice(0, MOST_IN_RESPONSE).map((violation) => violation.toJSON());
    const omitted = this.violations.length - violations.length;
    return omitted > 0 ? { violations, omittedViolations: omitted } : { violations };
  }
}
