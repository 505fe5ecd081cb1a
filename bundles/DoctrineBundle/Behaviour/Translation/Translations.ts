import type { RequestStack } from 'partita/http-foundation';
import type { Class } from 'partita/reflection';
import type { Collection } from 'partita/orm';
import { DoctrineError } from '../../DoctrineError.ts';
import type { ManagerRegistry } from '../../ManagerRegistry.ts';
import type { Translation } from './Translation.ts';

interface TranslatableEntity<T> {
  readonly translations: Collection<T>;
}

function normalize(locale: string): string {
  return locale.replaceAll('-', '_').toLowerCase();
}

/** `fr_CA`, then `fr`. */
function withParents(locale: string): string[] {
  return locale.split(/[-_]/).map((_part, position, parts) => parts.slice(0, parts.length - position).join('_'));
}

/** Reads and writes the translations of `@Translatable()` entities. The locale is by default the current request's. */
export class Translations {
  /** @internal */
  constructor(
    private readonly registry: ManagerRegistry,
    private readonly requests: RequestStack,
    private readonly defaultLocale: string,
  ) {}

  /** The translation for a locale, for its language, or for the default locale; null when there is none of those. */
  async get<T extends Translation>(entity: TranslatableEntity<T>, locale = this.currentLocale): Promise<T | null> {
    const all = await entity.translations.load();
    const wanted = [...withParents(locale), ...withParents(this.defaultLocale)].map(normalize);
    return wanted.map((one) => all.find((translation) => normalize(translation.locale) === one)).find(Boolean) ?? null;
  }

  /** The translation for exactly that locale. A missing one is added, and saved with the entity. */
  async edit<T extends Translation>(entity: TranslatableEntity<T>, locale = this.currentLocale): Promise<T> {
    const manager = Object.values(this.registry.managers).find(({ metadata }) => metadata.ofInstance(entity));
    const target = manager?.metadata.ofInstance(entity)!.associations.translations?.target;
    if (manager === undefined || target === undefined) {
      const { name } = entity.constructor as Class;
      throw new DoctrineError(
        'invalid_argument',
        `${name} has no translations. Map "translations" with @Translatable().`,
      );
    }
    const all = await entity.translations.load();
    const found = all.find((translation) => normalize(translation.locale) === normalize(locale));
    if (found !== undefined) {
      return found;
    }
    const created = Object.assign(manager.create<T>(target), { locale });
    all.add(created);
    return created;
  }

  private get currentLocale(): string {
    return this.requests.current?.locale ?? this.defaultLocale;
  }
}
