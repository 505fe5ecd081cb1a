import { describe } from 'vitest';
import { PLATFORMS } from '../support/databases.ts';
import { mapClasses } from '../support/mapping.ts';
import { associations } from './contract/associations.ts';
import { changingRelations } from './contract/changingRelations.ts';
import { columnTypes } from './contract/columnTypes.ts';
import { concurrency } from './contract/concurrency.ts';
import { doctrineDatabase } from './contract/doctrineDatabase.ts';
import { events } from './contract/events.ts';
import { FILTERS, filters } from './contract/filters.ts';
import { finding } from './contract/finding.ts';
import { inheritance } from './contract/inheritance.ts';
import { randomOperations } from './contract/randomOperations.ts';
import { transactions } from './contract/transactions.ts';
import { writeOrder } from './contract/writeOrder.ts';
import * as boards from './fixtures/boards.ts';
import * as fleet from './fixtures/fleet.ts';
import { Account, Entry, Note, NoteListener } from './fixtures/journal.ts';
import * as library from './fixtures/library.ts';
import { IsbnType } from './fixtures/types.ts';
import { useOrm, useShop } from './harness.ts';

const metadata = await mapClasses({ ...library, ...fleet, ...boards, Account, Entry, Note }, { types: ['isbn'] });

describe.each(PLATFORMS)('on %s', (platform) => {
  describe('with the shop', () => {
    const orm = useShop(platform, { filters: FILTERS });
    doctrineDatabase(orm, platform);
    finding(orm);
    filters(orm);
  });

  describe('with the library', () => {
    const orm = useOrm(platform, () => metadata, {
      types: { isbn: new IsbnType() },
      resolveEntityListener: async () => new NoteListener('service'),
    });
    columnTypes(orm, platform);
    associations(orm);
    changingRelations(orm);
    writeOrder(orm);
    transactions(orm, platform);
    inheritance(orm);
    events(orm);
    randomOperations(orm, platform);
    concurrency(orm);
  });
});
