import { join } from 'node:path';
import { expect, test } from 'vitest';
import { failureOf, loadCases, loadSuite } from '../conformance/runner.ts';
import { compile, compileError, PROBE } from './support.ts';

const suite = await loadSuite('container');
const further = loadCases('container', join(import.meta.dirname, '../conformance/cases/container-further.json'));

test.each(further.map((found) => [found.id, found]))('the container agrees with Symfony on %s', async (_id, found) => {
  expect(await failureOf(suite, found)).toBeUndefined();
});

const files = {
  ...PROBE,
  'app/Clock.ts': 'export interface Clock { now(): number }',
  'app/Alarm.ts': `import type { Clock } from './Clock.ts'; export class Alarm { constructor(clock: Clock) {} }`,
};
const tagged = 'all: { class: App\\Probe, arguments: [!tagged_iterator t] }';

test.each([
  ["services: { a: { class: '%env(C)%' } }", /services.yml:1: The class "%env\(C\)%" cannot come from the environment/],
  ['services: { App/Probe: ~ }', /has backslashes: App\\Probe/],
  ['services: { App\\Alarm: [clock] }', /passes the string "clock" as "\$clock".*'@id'/],
  ['services: { service_container: { class: App\\Probe } }', /is the container itself/],
  ["services: { a: { class: App\\Probe, factory: ['@=1', make] } }", /cannot be an expression/],
  [`services: { ${tagged}, a: { class: App\\Probe, tags: [{ name: t, priority: high }] } }`, /priority "high"/],
  ['parameters: { a: {port:80} }', /"port:80" has no value.*space after the colon/],
  ['services:\nApp\\Probe: ~', /services.yml:2: .*indent it under "services"/],
  ['when@prod: 3', /"when@prod" must be a map/],
  ['when@dev,test: {}', /must name one environment/],
  ['when@prod:\n  when@dev: {}', /services.yml:2: "when@dev" stands inside "when@prod"/],
])('the mistake in %j is explained', async (yaml, expected) => {
  expect(await compileError({ ...files, 'services.yml': yaml })).toMatch(expected);
});

test.each([
  ['@Exclude export class Bare {}', /A decorator of App\\Bare lacks its parentheses/],
  ['export class Bare { @Exclude run() {} }', /A decorator of Bare.run lacks its parentheses/],
  ['export class Bare { constructor(@Exclude a = 1) {} }', /A decorator of Bare.constructor lacks its parentheses/],
])('a decorator without parentheses is refused: %s', async (source, expected) => {
  const bare = `import { Exclude } from 'partita/dependency-injection';\n${source}`;
  expect(await compileError({ 'app/Bare.ts': bare, 'services.yml': 'services: { App\\Bare: ~ }' })).toMatch(expected);
});

test('autoconfiguration wins over _defaults', async () => {
  const { plan } = await compile(
    { ...PROBE, 'services.yml': 'services: { _defaults: { public: false }, App\\Probe: ~ }' },
    { configure: (builder) => builder.registerForAutoconfiguration('App\\Probe').setPublic() },
  );
  expect(plan.services['App\\Probe'].public).toBe(true);
});

test('an interface that is implemented without its import is refused', async () => {
  const message = await compileError({
    'app/Audit.ts': 'export class Audit implements Disposable, EventSubscriberInterface {}',
    'services.yml': 'services: { App\\: { resource: app } }',
  });
  expect(message).toMatch(/app\/Audit.ts:1: Audit implements EventSubscriberInterface, which its file does not import/);
});
