export { AsDoctrineListener, AsEntityListener, MapEntity } from './attributes.ts';
export { Blameable, Sluggable, SoftDeletable, Timestampable, Translatable } from './Behaviour/decorators.ts';
export type { BlameProviderInterface } from './Behaviour/Stamp/BlameProviderInterface.ts';
export { Translation } from './Behaviour/Translation/Translation.ts';
export { Translations } from './Behaviour/Translation/Translations.ts';
export { DoctrineBundle } from './DoctrineBundle.ts';
export { ManagerRegistry } from './ManagerRegistry.ts';
