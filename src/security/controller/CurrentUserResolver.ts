import type { ArgumentMetadata, ArgumentResolverInterface, ValueResolver } from '../../http-kernel/index.ts';
import { importClass } from '../../reflection/index.ts';
import { AccessDeniedError } from '../authorization/AccessDeniedError.ts';
import type { Security } from '../Security.ts';
import { CurrentUser } from './attributes.ts';

/** Fills a parameter that has `@CurrentUser()`, or whose type is `UserInterface`. */
export class CurrentUserResolver implements ArgumentResolverInterface {
  /** @param userInterface The name that reflection has for `UserInterface`. */
  constructor(
    private readonly security: Security,
    private readonly userInterface: string,
  ) {}

  async resolverFor(argument: ArgumentMetadata): Promise<ValueResolver | undefined> {
    const { type, optional } = argument;
    if (!argument.attribute(CurrentUser) && !(type.kind === 'interface' && type.name === this.userInterface)) {
      return undefined;
    }
    const expected = type.kind === 'class' && type.reference ? await importClass(type.reference) : undefined;
    const absent = /\bnull\b/.test(type.text) && !optional ? null : undefined;
    return async () => {
      const user = await this.security.getUser();
      if (user !== null && (expected === undefined || user instanceof expected)) {
        return user;
      }
      if (optional || type.nullable) {
        return absent;
      }
      throw new AccessDeniedError();
    };
  }
}
