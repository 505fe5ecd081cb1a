import * as fc from 'fast-check';
import { Connection, EntityManager, load } from 'partita/orm';
import { describe, expect, onTestFinished, vi } from 'vitest';
import { errorOf } from '../../support/project.ts';
import { Archive, Cover, Edition, Place, Point, Receipt, Sample, Scan, Ticket, Topic } from '../fixtures/library.ts';
import { Isbn } from '../fixtures/types.ts';
import { ids, make, save } from '../harness.ts';

const VALUES = {
  text: '🍵\'"\\?$1--é',
  essay: 'line\r\nline ?? :name \\0',
  fixed: 'ab',
  whole: -2147483648,
  big: '9223372036854775807',
  huge: -9007199254740993n,
  price: '10.50',
  exact: '12345678901234567890.123456789012345678',
  ratio: 0.1 + 0.2,
  flag: false,
  moment: new Date('1969-12-31T23:59:59Z'),
  instant: new Date('2024-07-01T12:00:00Z'),
  day: new Date('2024-02-29'),
  time: '09:05:00',
  span: '-P1Y2DT3M',
  uuid: '123e4567-e89b-12d3-a456-426614174000',
  data: { list: [1, 'é/', null], $ne: { deep: true } },
  list: ['a', 'b c'],
  bytes: Buffer.from([0, 255, 39, 92]),
  place: make(Place, { city: 'Oslo', point: make(Point, { x: 1.5 }) }),
};

export function columnTypes(orm, platform) {
  describe('column types', () => {
    orm.test('come back as they were written, are found by their values, and are not seen as changed', async (em) => {
      await save(em, make(Sample, VALUES), make(Sample));
      const [full, empty] = await em.getRepository(Sample).findAll();
      expect(full).toMatchObject(VALUES);
      expect(full.place.point).toBeInstanceOf(Point);
      expect(empty).toMatchObject({ text: null, data: null, list: [], place: null, exact: null });
      expect(await em.getRepository(Sample).findBy(VALUES)).toEqual([full]);
      expect(await em.getRepository(Sample).count({ big: '9223372036854775806' })).toBe(0);
      expect(await orm.queriesOf(() => em.flush())).toEqual([]);
      Object.assign(empty, VALUES);
      await save(em);
      expect(await em.find(Sample, empty.id)).toMatchObject(VALUES);
    });

    orm.test('store moments in UTC and local midnight as its own day, in any time zone', async (em) => {
      vi.stubEnv('TZ', 'Asia/Tokyo');
      onTestFinished(() => void vi.unstubAllEnvs());
      const midnight = new Date(2024, 0, 31);
      await save(em, make(Sample, { day: midnight, moment: midnight }));
      const row = await em.connection.fetchOne('SELECT day, moment FROM sample');
      expect(row).toEqual({ day: '2024-01-31', moment: '2024-01-30 15:00:00' });
      expect(await em.getRepository(Sample).findAll()).toMatchObject([
        { day: new Date('2024-01-31'), moment: midnight },
      ]);
    });

    orm.test('notice a change that is made in place', async (em) => {
      await save(em, make(Sample, VALUES));
      const [sample] = await em.getRepository(Sample).findAll();
      sample.moment.setUTCFullYear(2001);
      sample.data.list.push(2);
      sample.list.pop();
      sample.bytes[0] = 1;
      sample.place.point.x = 2;
      expect(Object.keys(em.unitOfWork.getEntityChangeSet(sample)).sort()).toEqual([
        'bytes',
        'data',
        'list',
        'moment',
        'place.point.x',
      ]);
      await save(em);
      expect(await em.find(Sample, sample.id)).toEqual(sample);
    });

    orm.test('lose no digit of a decimal or a bigint, and sort them as numbers', async (em) => {
      const digits = fc.oneof(
        fc.bigInt(-(10n ** 38n) + 1n, 10n ** 38n - 1n),
        fc.bigInt(-9999n, 9999n).map((n) => n * 10n ** 16n),
      );
      const toDecimal = (n) =>
        (n < 0 ? '-' : '') +
        String(n < 0 ? -n : n)
          .padStart(19, '0')
          .replace(/(?=\d{18}$)/, '.');
      const values = fc.record({ exact: digits.map(toDecimal), huge: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n) });
      const cases = await fc.sample(values, { seed: 5, numRuns: 150 });
      await save(em, ...cases.map((values) => make(Sample, values)));
      const samples = em.getRepository(Sample);
      expect((await samples.findAll()).map(({ exact, huge }) => ({ exact, huge }))).toEqual(cases);
      const sorted = (await samples.findAll({ orderBy: { exact: 'ASC' } })).map(({ exact }) =>
        Number(Number(exact).toPrecision(12)),
      );
      expect(sorted).toEqual(sorted.toSorted((left, right) => left - right));
    });

    orm.test('refuse a value that would be cut or changed, and name the property', async (em) => {
      const faults = [
        ['text', 'x'.repeat(11), '11 characters'],
        ['text', '🍵'.slice(0, 1), 'surrogate'],
        ['text', { $ne: 1 }, 'Expected a string'],
        ['price', '1.005', '3 decimals'],
        ['price', '123456789', '9 digits'],
        ['price', 'ten', 'decimal number'],
        ['whole', 1.5, 'an integer'],
        ['big', 2 ** 53, 'as a string or a bigint'],
        ['ratio', NaN, 'finite'],
        ['moment', new Date('never'), 'valid Date'],
        ['day', '2023-02-30', 'valid Date'],
        ['list', ['a,b'], 'without commas'],
        ['data', { set: new Set() }, 'JSON'],
        ['data', { pattern: /a/ }, 'JSON'],
        ['data', [new Uint8Array(1)], 'JSON'],
        ['data', { run() {} }, 'JSON'],
        ['data', { cut: '🍵'.slice(0, 1) }, 'surrogate'],
        ...(platform === 'postgresql' ? [['data', { 'a\0': 1 }, 'NUL']] : []),
        ['list', [''], 'empty string'],
        ['list', ['🍵'.slice(0, 1)], 'surrogate'],
        ['fixed', 'a ', 'ends with a space'],
        ['time', '09:30:00.5', 'whole seconds'],
        ['uuid', 'abc', 'UUID'],
        ['state', 'lve', 'Did you mean "live"?'],
      ];
      for (const [property, value, reason] of faults) {
        const { message } = await errorOf(() => save(em, make(Sample, { [property as string]: value })));
        expect(message).toContain(`Sample.${property}`);
        expect(message).toContain(reason);
        em.reset();
      }
      expect(orm.log).toEqual([]);
    });

    orm.test('refuse in a DQL UPDATE what a flush refuses', async (em) => {
      const update = (property, value) =>
        em.createQuery(`UPDATE Sample s SET s.${property} = :value`).setParameter('value', value).execute();
      await expect(update('price', '1.005')).rejects.toThrow('3 decimals');
      await expect(update('text', 'x'.repeat(11))).rejects.toThrow('11 characters');
      expect([await update('price', 1.5), await update('text', null)]).toEqual([0, 0]);
    });

    orm.test('are found by DQL as by findBy: a local midnight, and a time without seconds', async (em) => {
      vi.stubEnv('TZ', 'America/St_Johns');
      onTestFinished(() => void vi.unstubAllEnvs());
      const values = { day: new Date(2024, 0, 31), time: '09:30' };
      await save(em, make(Sample, values));
      const query = em.createQuery('SELECT s FROM Sample s WHERE s.day = :day AND s.time = :time');
      expect(await query.setParameters(values).getResult()).toHaveLength(1);
    });

    orm.test('keep the long integers in JSON, and the white space in a fixed column', async (em) => {
      await save(em, make(Sample, { fixed: 'a\n' }));
      await em.connection.executeStatement('UPDATE sample SET data = ?', ['{"id":1234567890123456789,"n":1}']);
      const [sample] = await em.getRepository(Sample).findAll();
      expect(sample).toMatchObject({ fixed: 'a\n', data: { id: 1234567890123456789n, n: 1 } });
      sample.data.n = 2;
      await em.flush();
      expect(await em.connection.fetchValue('SELECT data FROM sample')).toBe('{"id":1234567890123456789,"n":2}');
    });

    if (platform !== 'sqlite') {
      orm.scoped('are safe from the settings of the server', async () => {
        if (platform === 'mariadb') {
          const settings = await orm.connection.fetchOne('SELECT @@time_zone AS zone, @@sql_mode AS mode');
          return expect(settings).toEqual({ zone: '+00:00', mode: expect.stringContaining('STRICT_ALL_TABLES') });
        }
        const options = { options: '-c TimeZone=America/New_York -c DateStyle=German' };
        await using connection = new Connection({ url: orm.database.url, options });
        const moment = await connection.fetchValue("SELECT CAST(timestamp '1850-01-31 10:00' AS timestamptz)");
        expect(moment).toBe('1850-01-31 10:00:00+00');
      });
    }

    orm.test('keep a NUL in text, or say that the database cannot', async (em) => {
      const saving = save(em, make(Sample, { essay: 'a\0b' }));
      if (platform === 'postgresql') {
        await expect(saving).rejects.toThrow('cannot store the character NUL');
      } else {
        await saving;
        expect((await em.getRepository(Sample).findAll())[0].essay).toBe('a\0b');
      }
    });

    orm.test('apply defaults, read generated values back, and leave alone what is not to be written', async (em) => {
      const [sample, archive] = [make(Sample, { origin: 'first', computed: 1 }), make(Archive, { note: 'first' })];
      em.persist(sample, archive);
      await em.flush();
      expect(sample).toMatchObject({ state: 'draft', computed: 7, text: null, id: expect.stringMatching(/^\d+$/) });
      sample.origin = archive.note = 'second';
      expect(await orm.queriesOf(() => em.flush())).toEqual([]);
    });
  });

  describe('ids', () => {
    orm.test('may be value objects, which are found by the object or by its stored form', async (em) => {
      const first = make(Edition, { isbn: new Isbn('111') });
      await save(em, make(Edition, { isbn: new Isbn('222'), replaces: first }), first);
      const second = await em.find(Edition, new Isbn('222'));
      expect(second.replaces.isbn).toStrictEqual(new Isbn('111'));
      expect(await em.find(Edition, '111')).toBe(second.replaces);
      em.remove(second, second.replaces);
      await em.flush();
      expect(await em.getRepository(Edition).count()).toBe(0);
    });

    orm.test('may be bytes', async (em) => {
      const original = make(Scan, { hash: Buffer.from([0, 1]), label: 'a' });
      await save(em, make(Scan, { hash: Buffer.from([255]), label: 'b', original }), original);
      const copy = await em.find(Scan, Buffer.from([255]));
      (await load(copy.original)).label = 'c';
      em.remove(copy);
      await save(em);
      expect((await em.getRepository(Scan).findAll()).map(({ label }) => label)).toEqual(['c']);
    });

    orm.test('are made as UUIDs at persist(), and by a sequence or a generator at the flush', async (em) => {
      const [cover, receipt, tickets] = [new Cover(), new Receipt(), Array.from({ length: 12 }, () => new Ticket())];
      em.persist(cover);
      expect(cover.id).toMatch(/^[\da-f-]{36}$/);
      const queries = await orm.queriesOf(() => save(em, receipt, ...tickets));
      expect([receipt.id, ids(tickets)]).toEqual(['R-1', tickets.map((_, index) => index + 1)]);
      expect(queries.filter((sql) => sql.includes('nextval'))).toHaveLength(platform === 'postgresql' ? 2 : 0);
      expect(await em.find(Cover, cover.id)).toEqual(cover);
    });

    if (platform === 'postgresql') {
      orm.test(
        'come from the sequence beside a plain column, as in a database that Doctrine 2 made',
        async ({ connection, metadata }) => {
          await connection.executeStatement('ALTER TABLE archive ALTER id DROP IDENTITY');
          await connection.executeStatement('CREATE SEQUENCE archive_id_seq START 40');
          const archives = ['a', 'b'].map((note) => make(Archive, { note }));
          await save(new EntityManager({ connection, metadata }), ...archives);
          expect([ids(archives), await connection.fetchColumn('SELECT id FROM archive ORDER BY note')]).toEqual([
            [40, 41],
            [40, 41],
          ]);
        },
      );
    }

    orm.test('must be assigned when nothing generates them, only once, and for good', async (em) => {
      expect((await errorOf(save(em, new Topic()))).message).toContain('"code" of a new Topic has no value');
      em.reset();
      const topic = make(Topic, { code: 'a' });
      em.persist(topic);
      expect(await em.find(Topic, 'a')).toBe(topic);
      expect(() => em.persist(make(Topic, { code: 'a' }))).toThrow('has the id of Topic "a"');
      expect(() => em.persist(make(Archive, { id: 5 }))).toThrow('The database makes up the id');
      expect(() => em.remove(make(Archive, { id: 5 }))).toThrow('Pass getReference(Archive, id)');
      await em.flush();
      topic.code = 'b';
      await expect(em.flush()).rejects.toThrow('The id of Topic "a" cannot change');
    });
  });
}
