export { DoctrineMigrationsBundle } from './DoctrineMigrationsBundle.ts';
export type { Migrations } from './Migrations.ts';
