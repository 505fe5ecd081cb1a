export { DoctrineMigrationsBundle } from './DoctrineMigrationsBundle.ts';
export { Migrations } from './Migrations.ts';
