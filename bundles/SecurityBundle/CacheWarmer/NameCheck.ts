import type { ServiceLocator } from 'partita/dependency-injection';
import type { CacheWarmerInterface } from 'partita/http-kernel';
import type { MetadataRegistry } from 'partita/mapping';
import type { Router } from 'partita/routing';
import { SecurityError } from 'partita/security';
import { didYouMean, type MaybePromise, messageOf, type SourceLocation } from 'partita/support';

/** A name in the config, with its key. */
interface Mention {
  readonly name: string;
  readonly key: string;
  readonly location: SourceLocation | undefined;
}

interface EntityMention extends Mention {
  readonly property: string | undefined;
  readonly managers: readonly string[];
}

function invalid({ key, location }: Mention, problem: string): SecurityError {
  return new SecurityError('invalid_firewall', `${key}: ${problem}`, { location });
}

/** Stops the boot when the config names a route or an entity that does not exist. A rule for one would guard nothing. */
export class NameCheck implements CacheWarmerInterface {
  constructor(
    private readonly routes: readonly Mention[],
    private readonly entities: readonly EntityMention[],
    private readonly router: () => MaybePromise<Router>,
    private readonly mappings: ServiceLocator<MetadataRegistry>,
  ) {}

  async warmUp(): Promise<void> {
    for (const route of this.routes) {
      await this.checkRoute(route);
    }
    for (const entity of this.entities) {
      await this.checkEntity(entity);
    }
  }

  private async checkRoute(mention: Mention): Promise<void> {
    // A route in several languages has a name for each, and requests carry the one that they share.
    const names = (await this.router()).routes.map(({ name, canonicalName }) => canonicalName ?? name);
    if (!names.includes(mention.name)) {
      const hint =
        didYouMean(mention.name, names) || ' Add or import that route, or write a path, with its first slash.';
      throw invalid(mention, `there is no route "${mention.name}".${hint}`);
    }
  }

  private async checkEntity(mention: EntityMention): Promise<void> {
    const { name, property } = mention;
    const registries = await Promise.all(mention.managers.map(async (manager) => this.mappings.get(manager)));
    let fields: string[];
    try {
      fields = Object.keys((registries.find((registry) => registry.has(name)) ?? registries[0]!).get(name).fields);
    } catch (error) {
      throw invalid(mention, messageOf(error));
    }
    if (property !== undefined && !fields.includes(property)) {
      throw invalid(
        mention,
        `${name} has no column "${property}".${didYouMean(property, fields) || ` It has: ${fields.join(', ')}.`}`,
      );
    }
  }
}
