import { runInScope } from 'partita/scope';
import { afterAll, beforeAll, describe, test } from 'vitest';
import { describeBuilder } from './contract/builder.ts';
import { describeCaches } from './contract/caches.ts';
import { describeCriteria } from './contract/criteria.ts';
import { describeCustomModel } from './contract/customModel.ts';
import { describeLanguage } from './contract/language.ts';
import { describeNative } from './contract/native.ts';
import { describePagination } from './contract/pagination.ts';
import { describeResults } from './contract/results.ts';
import { availableDatabases, openShop } from './shopDatabase.ts';

const PARTS = [
  describeLanguage,
  describeResults,
  describeBuilder,
  describeCriteria,
  describePagination,
  describeNative,
  describeCaches,
  describeCustomModel,
];

describe.each(await availableDatabases())('queries on %s', (database) => {
  const shop: any = { database };
  beforeAll(async () => {
    Object.assign(shop, await openShop(database));
    shop.em = shop.manager();
  });
  afterAll(() => shop.close());

  /** The statements that `work` runs. */
  shop.statementsOf = async (work) => {
    const statements = [];
    const stop = shop.connection.addLogger((entry) => statements.push(entry));
    await work().finally(stop);
    return statements;
  };
  /** A test in a scope of its own. It gets the manager, and a function that makes a query with parameters. */
  const it = (title, body) =>
    test(title, () =>
      runInScope(() => body(shop.em, (dql, values = {}) => shop.em.createQuery(dql).setParameters(values))),
    );

  PARTS.forEach((describePart) => describePart(shop, it));
});
