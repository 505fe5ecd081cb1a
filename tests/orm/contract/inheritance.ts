import { isLoaded, load, OptimisticLockError } from 'partita/orm';
import { describe, expect } from 'vitest';
import { Bicycle, Fine, Licence, OddNames, Truck, Vehicle } from '../fixtures/fleet.ts';
import { make, save } from '../harness.ts';

export function inheritance(orm) {
  describe('joined inheritance', () => {
    orm.test('keeps its version in the root, also when only a subclass changes', async (em) => {
      const truck = new Truck();
      em.persist(truck);
      await em.flush();
      truck.payload = 5;
      await em.flush();
      expect([truck.version, await em.connection.fetchValue('SELECT version FROM vehicle')]).toEqual([2, 2]);
      Object.assign(truck, { payload: 6, version: 1 });
      await expect(em.flush()).rejects.toThrow(OptimisticLockError);
      expect(await em.connection.fetchValue('SELECT payload FROM truck')).toBe(5);
    });

    orm.test('saves and deletes relations between its own classes', async (em) => {
      const [first, second] = [new Truck(), new Truck()];
      const bicycle = make(Bicycle, { towedBy: first });
      [first.towedBy, second.towedBy] = [second, first];
      first.escorts.add(bicycle, second);
      await save(em, bicycle, first, second);
      const found = await em.find(Vehicle, bicycle.id, { load: ['towedBy.escorts'] });
      expect(found.towedBy.escorts.map((vehicle) => vehicle.constructor)).toEqual([Bicycle, Truck]);
      expect(found.towedBy.towedBy.towedBy).toBe(found.towedBy);
      em.remove(found.towedBy, ...found.towedBy.escorts);
      await em.flush();
      expect(await em.getRepository(Vehicle).count()).toBe(0);
      expect(() => em.create(Vehicle)).toThrow('is abstract');
    });

    orm.test('lends its id to another entity, which gets the right class with it', async (em) => {
      const licence = make(Licence, { vehicle: new Bicycle(), plate: 'A' });
      await save(em, make(Fine, { licence }), licence, licence.vehicle);
      const found = await em.find(Licence, licence.vehicle.id);
      expect([found.vehicle.constructor, isLoaded(found.vehicle)]).toEqual([Bicycle, true]);
      found.plate = 'B';
      await save(em);
      const [fine] = await em.getRepository(Fine).findBy({ licence: licence.vehicle.id });
      expect(await load(fine.licence)).toMatchObject({ plate: 'B', vehicle: expect.any(Bicycle) });
    });
  });

  orm.test('quotes any name of a table or a column', async (em) => {
    const first = make(OddNames, { builder: 'a', question: 'b', length: 1 });
    const second = make(OddNames, { builder: 'c', question: 'd', length: 2, other: first });
    em.persist(second, first);
    await em.flush();
    Object.assign(second, { builder: 'e', question: 'f', length: 3, other: null });
    em.remove(first);
    await save(em);
    expect(await em.getRepository(OddNames).findBy({ question: 'f' })).toEqual([second]);
    expect(await em.getRepository(OddNames).count()).toBe(1);
  });
}
