import type { Container } from 'partita/dependency-injection';
import { Bundle } from 'partita/http-kernel';
import { assertSafeSecret } from './assertSafeSecret.ts';

/** Firewalls, users, passwords and access rules, configured under `security`. */
export class SecurityBundle extends Bundle {
  override getDependencies(): readonly string[] {
    return ['FrameworkBundle'];
  }

  override beforeServing(container: Container): void {
    assertSafeSecret(container);
  }
}
