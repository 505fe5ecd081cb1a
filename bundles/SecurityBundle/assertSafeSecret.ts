import type { Container } from 'partita/dependency-injection';
import { SecurityError } from 'partita/security';

const MIN_LENGTH = 16;
const MIN_DISTINCT_CHARACTERS = 6;
const PLACEHOLDER = /not.?(a|so).?secret|change.?(me|it|this)|replace.?(me|this)|your.?(app.?)?secret|placeholder/i;

function faultOf(secret: string): string | undefined {
  if (PLACEHOLDER.test(secret)) {
    return 'is a placeholder';
  }
  if (secret.length < MIN_LENGTH) {
    return `has fewer than ${MIN_LENGTH} characters`;
  }
  return new Set(secret).size < MIN_DISTINCT_CHARACTERS ? 'is too easy to guess' : undefined;
}

/** Whoever knows the secret can sign cookies. Only dev and test may use one that is written in a repository. */
export function assertSafeSecret(container: Container): void {
  const environment = container.getParameter<string>('kernel.environment');
  let secret = '';
  let cause: unknown;
  try {
    secret = String(container.getParameter('kernel.secret') ?? '').trim();
  } catch (error) {
    cause = error;
  }
  const fault = secret === '' ? 'is missing' : ['dev', 'test'].includes(environment) ? undefined : faultOf(secret);
  if (fault !== undefined) {
    throw new SecurityError(
      'unsafe_secret',
      `The application will not serve in "${environment}", because its secret ${fault}. ` +
        `Set APP_SECRET (framework.secret) to what this prints: node -p "crypto.randomBytes(32).toString('hex')"`,
      cause === undefined ? {} : { cause },
    );
  }
}
