import { describe } from 'vitest';
import { PLATFORMS } from '../support/databases.ts';
import { doctrineDatabase } from './contract/doctrineDatabase.ts';
import { useShop } from './harness.ts';

describe.each(PLATFORMS)('on %s', (platform) => {
  describe('with the shop', () => {
    const orm = useShop(platform);
    doctrineDatabase(orm, platform);
  });
});
