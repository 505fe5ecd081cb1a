import { Session } from 'partita/http-foundation';
import type { ArgumentMetadata, ArgumentResolverInterface, ValueResolver } from 'partita/http-kernel';
import { importClass } from 'partita/reflection';

/** Gives an action the visitor's `Session`. */
export class SessionArgumentResolver implements ArgumentResolverInterface {
  async resolverFor({ type }: ArgumentMetadata): Promise<ValueResolver | undefined> {
    const reference = type.kind === 'class' && type.shortName === 'Session' ? type.reference : undefined;
    return reference && (await importClass(reference)) === Session ? (request) => request.session : undefined;
  }
}
