import type { ContainerBuilder } from 'partita/dependency-injection';
import type { Member } from './Section.ts';

/** Autowires `type` to the first member, and an argument such as `legacyConnection` to the one named "legacy". */
export function aliasByType(container: ContainerBuilder, type: string, members: ReadonlyArray<Member<unknown>>): void {
  container.setAlias(type, members[0]!.id, { public: true });
  for (const { name, id } of members) {
    const argument = name.replace(/_+(\w)/g, (_match, letter: string) => letter.toUpperCase());
    container.setAlias(`${container.idOf(type)} $${argument}${type.split('#')[1]}`, id);
  }
}
