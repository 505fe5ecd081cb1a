import { createSuite } from '../fixtures/dql/createSuite.ts';

/*
 * DQL_DATABASE=postgresql or mariadb runs the cases on that server, in a database that is made for the run.
 * DQL_GRAMMAR=default runs them without `strict`, where the queries that only Doctrine refuses have results.
 */
const { DQL_DATABASE = 'sqlite', DQL_GRAMMAR = 'strict' } = process.env;

export const { setUp, tearDown, run, matches, waiver } = createSuite(DQL_DATABASE, {
  strict: DQL_GRAMMAR === 'strict',
});
