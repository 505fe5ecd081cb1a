import { HttpError } from '../http-foundation/index.ts';
import type { DataProblem } from './reading/Reading.ts';
import { formatPath } from './SerializerError.ts';

const MOST_LISTED = 100;

function describe({ path, code, template, parameters }: DataProblem): Record<string, string> {
  const message = template.replace(/\{\{ (\w+) \}\}/g, (_all, name: string) => parameters?.[name] ?? '');
  return { propertyPath: formatPath(path), code, message };
}

/** Data does not fit its class. Left uncaught in a controller, it is a 422 problem that lists the fields. */
export class InvalidDataError extends HttpError {
  readonly problemDetails: object;

  constructor(readonly problems: readonly DataProblem[]) {
    const violations = problems.slice(0, MOST_LISTED).map(describe);
    super(
      422,
      violations.map(({ propertyPath, message }) => `${propertyPath && `${propertyPath}: `}${message}`).join('\n'),
    );
    const omitted = problems.length - violations.length;
    this.problemDetails = { violations, ...(omitted > 0 && { omittedViolations: omitted }) };
    // The values may be passwords, which must stay out of logs.
    Object.defineProperty(this, 'problems', { enumerable: false });
  }
}
