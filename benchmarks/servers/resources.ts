import { RESOURCES } from '../applications/peers/resources.ts';

const ROUTES_PER_CONTROLLER = 10;

/** The middle one, which is the average case for a router that tries its routes in turn. */
export const JSON_PATH = `/api/${RESOURCES[RESOURCES.length / 2]}/1234`;

const controllers = Object.values(Object.groupBy(RESOURCES, (_, index) => Math.floor(index / ROUTES_PER_CONTROLLER)));
const body = (name: string) => `{ return { id, resource: '${name}', title: \`Item \${id}\`, available: true }; }`;

/** The 100 JSON routes as Partita's controllers, by file. */
export function partitaResources(): Record<string, string> {
  return Object.fromEntries(
    controllers.map((names, index) => [
      `app/Controller/Resources${index}Controller.ts`,
      `import { Controller, Route } from 'partita';
       export class Resources${index}Controller extends Controller {
         ${names!.map((name) => `@Route('/api/${name}/{id}', { methods: ['GET'] }) ${name}(id: number) ${body(name)}`).join('\n')}
       }`,
    ]),
  );
}

/** The same routes as Nest's controllers. */
export function nestResources(): string {
  const classes = controllers.map(
    (names, index) => `@Controller('api') class Resources${index}Controller {
      ${names!.map((name) => `@Get('${name}/:id') ${name}(@Param('id', ParseIntPipe) id: number) ${body(name)}`).join('\n')}
    }`,
  );
  return `import { Controller, Get, Param, ParseIntPipe } from '@nestjs/common';
    ${classes.join('\n')}
    export const resourceControllers = [${classes.map((_, index) => `Resources${index}Controller`)}];`;
}
