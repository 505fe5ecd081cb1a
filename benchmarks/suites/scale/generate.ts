const ROUTES_PER_CONTROLLER = 10;

/** Each points to an earlier one, so that they form a tree. */
const parentOf = (index: number) => Math.floor((index - 1) / 4);

function entity(index: number): string {
  const parent = `Thing${parentOf(index)}`;
  return `import { Column, Entity, GeneratedValue, Id, ManyToOne } from 'partita/mapping';
    ${index > 0 ? `import type { ${parent} } from './${parent}.ts';` : ''}
    @Entity()
    export class Thing${index} {
      @Id() @GeneratedValue() id!: number;
      @Column() name!: string;
      @Column({ type: 'text' }) notes!: string | null;
      @Column() createdAt!: Date;
      ${index > 0 ? `@ManyToOne() parent!: ${parent};` : ''}
    }`;
}

function service(index: number): string {
  const parent = `Service${parentOf(index)}`;
  return `import type { Repository } from 'partita/orm';
    import type { Thing${index} } from '../Entity/Thing${index}.ts';
    ${index > 0 ? `import type { ${parent} } from './${parent}.ts';` : ''}
    export class Service${index} {
      constructor(readonly things: Repository<Thing${index}>${index > 0 ? `, readonly parent: ${parent}` : ''}) {}
      describe(id: number) { return { id, service: ${index} }; }
    }`;
}

function controller(number: number, indexes: number[]): string {
  const action = (index: number) => `
    @Route('/area${number}/things${index}/{id}', { methods: ['GET'] })
    show${index}(id: number, service: Service${index}) { return service.describe(id); }`;
  return `import { Controller, Route } from 'partita';
    ${indexes.map((index) => `import type { Service${index} } from '../Service/Service${index}.ts';`).join('\n')}
    export class Area${number}Controller extends Controller { ${indexes.map(action).join('\n')} }`;
}

/** Matches every route in turn, and prints the matches per second. */
function matchScript(paths: string[]): string {
  return `import { Request } from 'partita';
    import { AppKernel } from '../app/AppKernel.ts';
    const kernel = new AppKernel();
    await kernel.boot();
    const router = await kernel.container.get('router');
    const requests = ${JSON.stringify(paths)}.map((path) => Request.create(path));
    function measure(milliseconds) {
      const start = performance.now();
      let count = 0;
      for (; performance.now() - start < milliseconds; count += requests.length) {
        if (!requests.every((request) => router.match(request).kind === 'found')) {
          throw new Error('A route does not match.');
        }
      }
      return (count / (performance.now() - start)) * 1000;
    }
    measure(200);
    console.log(measure(300));
    await kernel.shutdown();`;
}

/** The files of that many routes, services and entities. Each route uses a service, and each service an entity. */
export function generate(size: number): Record<string, string> {
  const indexes = Array.from({ length: size }, (_, index) => index);
  const areaOf = (index: number) => Math.floor(index / ROUTES_PER_CONTROLLER);
  return Object.fromEntries([
    ...indexes.map((index) => [`app/Entity/Thing${index}.ts`, entity(index)]),
    ...indexes.map((index) => [`app/Service/Service${index}.ts`, service(index)]),
    ...[...Map.groupBy(indexes, areaOf)].map(([area, own]) => [
      `app/Controller/Area${area}Controller.ts`,
      controller(area, own),
    ]),
    ['web/match.ts', matchScript(indexes.map((index) => `/area${areaOf(index)}/things${index}/42`))],
  ]);
}
