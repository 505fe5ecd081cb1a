import { readFileSync } from 'node:fs';
import { parseYaml } from 'partita/config';
import { Reflector } from 'partita/reflection';
import { compileMappingFile, loadMappings, Validator } from 'partita/validator';
import { afterAll, expect, test } from 'vitest';
import { TEMPLATES } from '../../src/serializer/reading/Reading.ts';
import { MESSAGES } from '../../src/validator/messages.ts';
import { createProject, dedent, errorOf, REPOSITORY } from '../support/project.ts';

const project = createProject(
  {
    'app/Author.ts': `
      export class Author {
        name = ''; genre = 'x'; profile = { bio: 'long', extra: 1 }; tags = ['']; port = 'x'; peer = {};
        get initials() { return ''; }
        isSafe() { return false; }
        check(context) { context.addViolation('method'); }
        static genres() { return ['poetry']; }
        static inspect(author, context) { context.addViolation('static ' + author.genre); }
      }`,
    'app/Shout.ts': `
      import { defineConstraint } from 'partita/validator';
      export const Shout = defineConstraint({
        name: 'Shout', options: { word: 'string' }, defaultOption: 'word',
        validate: (value, { word }, context) => context.addViolation(word),
      });`,
  },
  { keep: true },
);
afterAll(project.remove);

const reflector = new Reflector({ projectDir: project.dir, roots: { App: 'app' } });
function compile(content) {
  project.write({ 'validation.yml': content });
  return compileMappingFile(project.path('validation.yml'), reflector);
}

async function violationsBy(content) {
  const mappings = await loadMappings(JSON.parse(JSON.stringify(await compile(content))));
  const { Author } = await project.import('app/Author.ts');
  return (await new Validator({ mappings }).validate(new (class extends Author {})())).map(String);
}

test('a file compiles to JSON, whose constraints subclasses inherit', async () => {
  const yaml = String.raw`
    App\Author:
      constraints:
        - Callback: check
        - Callback: [App\Author, inspect]
      properties:
        name:
          - NotBlank: ~
          - Length: { min: 2, minMessage: 'Trop court : {{ limit }}' }
          - App\Shout: hey
        genre:
          - Choice: { callback: genres }
          - When: { expression: 'this.name == ""', constraints: [{ Regex: '/^\d$/' }] }
        profile:
          - Collection:
              fields:
                bio: [{ Length: { max: 2 } }]
                site: [Optional: [Url]]
        tags:
          - All: [NotBlank]
        port:
          - class-validator#MinLength: 2
        peer:
          - Symfony\Component\Validator\Constraints\Type: App\Author
      getters:
        initials: [NotBlank]
        safe: [IsTrue: { message: Unsafe }]`;
  expect(await violationsBy(yaml)).toEqual([
    'method',
    'static x',
    'name: Enter a value.',
    'name: Trop court : 2',
    'name: hey',
    'genre: Choose one of the allowed values.',
    'genre: This does not have the expected format.',
    'profile.bio: Use at most 2 characters.',
    'profile.extra: There is no such field.',
    'tags[0]: Enter a value.',
    'port: Use at least 2 characters.',
    'peer: Expected a value of type Author.',
    'initials: Enter a value.',
    'safe: Unsafe',
  ]);
});

test('a group sequence is read, also from a file in UTF-16 with CRLF', async () => {
  const yaml = dedent(String.raw`
    App\Author:
      group_sequence: [Strict, Author]
      properties:
        name: [NotBlank]
        genre: [Blank: { groups: Strict, message: Écarté }]`);
  expect(await violationsBy(Buffer.from(`\ufeff${yaml.replaceAll('\n', '\r\n')}`, 'utf16le'))).toEqual([
    'genre: Écarté',
  ]);
  expect(await violationsBy('# nothing yet')).toEqual([]);
});

test.each([
  ['App\\Auther: ~', 1, 'Author'],
  ['App\\Author:\n  propreties: {}', 2, 'Did you mean "properties"?'],
  ['App\\Author:\n  properties:\n    nmae: [NotBlank]', 3, 'has no property "nmae". Did you mean "name"?'],
  ['App\\Author:\n  properties:\n    name:\n      - NotNull\n      - NotBlnak: ~', 5, 'Did you mean "NotBlank"?'],
  [
    'App\\Author:\n  properties:\n    name:\n      - Length:\n          min: 1\n          mx: 2',
    6,
    'Did you mean "max"?',
  ],
  ['App\\Author:\n  properties:\n    tags:\n      - All:\n          - Regex: "/(/"', 5, 'not a regular expression'],
  ['App\\Author:\n  properties:\n    name: NotBlank', 3, 'Expected a list of constraints'],
  ['App\\Author:\n  getters:\n    sane: [IsTrue]', 3, 'no method getSane, isSane, hasSane'],
  ['App\\Author:\n  constraints:\n    - Callback: chekc', 3, 'Did you mean "check"?'],
  ['App\\Author:\n  constraints:\n    - Expression: "this.name =="', 3, 'Expression:'],
  ['App\\Author:\n  constraints:\n    - App\\Nothing: ~', 3, 'Nothing'],
  ['App\\Author:\n  group_sequence_provider: true', 2, '"groupSequence"'],
])('a fault in %j is reported on line %i', async (yaml, line, message) => {
  const error = await errorOf(compile(yaml));
  expect(error.message).toContain(`validation.yml:${line}`);
  expect(error.message).toContain(message);
});

test.each(['en', 'fr', 'de', 'es'])('the catalogue for %s has every message, with the same placeholders', (locale) => {
  const text = readFileSync(
    `${REPOSITORY}/bundles/FrameworkBundle/Resources/translations/validators.${locale}.yml`,
    'utf8',
  );
  const catalogue = parseYaml(text);
  const placeholders = (message) => new Set(message?.match(/\{\{ \w+ \}\}|$/g));
  expect(text).toMatch(/^# Model-written/);
  for (const id of [...Object.values(MESSAGES), ...Object.values(TEMPLATES)]) {
    expect([id, placeholders(catalogue[id])]).toEqual([id, placeholders(id)]);
  }
});
