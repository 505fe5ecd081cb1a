import { describe } from 'vitest';
import { PLATFORMS } from '../support/databases.ts';
import { changesContract } from './contract/changes.ts';
import { diffContract } from './contract/diff.ts';
import { doctrineContract } from './contract/doctrine.ts';
import { lossesContract } from './contract/losses.ts';
import { migratorContract } from './contract/migrator.ts';
import { useDatabase } from './support.ts';

describe.each(PLATFORMS)('on %s', { timeout: 60_000 }, (platform) => {
  const db = useDatabase(platform);
  describe('the schema of a mapping', () => doctrineContract(db, platform));
  describe('a diff', () => diffContract(db, platform));
  describe('a change of the schema', () => changesContract(db, platform));
  describe('a change of a table with rows', () => lossesContract(db, platform));
  describe('the migrator', () => migratorContract(db, platform));
});
