export { AsDoctrineListener, AsEntityListener, MapEntity } from './attributes.ts';
export { DoctrineBundle } from './DoctrineBundle.ts';
export { ManagerRegistry } from './ManagerRegistry.ts';
