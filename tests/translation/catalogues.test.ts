import { readFileSync, rmSync } from 'node:fs';
import * as fc from 'fast-check';
import { CatalogueFiles, CatalogueFolder, lintXliff, Translator } from 'partita/translation';
import { describe, expect, test } from 'vitest';
import { createProject, errorOf } from '../support/project.ts';
import { unit, xliff1, xliff2 } from './xliff.ts';

const textsIn = (dir) => Object.fromEntries(new CatalogueFolder(dir).messages().map(({ id, text }) => [id, text]));
const read = (name, content) => textsIn(createProject({ [name]: content }).dir);

describe('A catalogue', () => {
  test('in YAML keeps values as they are written', () => {
    const yaml = 'price: 1.50\nphone: { fr: +33 }\n404: 007\nyes: True\nsteps: [a, b]\ntodo: ~\nblank: ""\n';
    expect(read('messages.fr.yml', yaml)).toStrictEqual({
      price: '1.50',
      'phone.fr': '+33',
      404: '007',
      yes: 'True',
      'steps.0': 'a',
      'steps.1': 'b',
      todo: undefined,
      blank: '',
    });
  });

  test('reads the same with a byte-order mark, in UTF-16 and with CRLF', () => {
    const files = {
      'm.fr.json': '{\n\t"a": "é\\nb"\n}',
      'm.fr.yaml': 'a: |-\n  é\n  b\n',
      'm.fr.xliff': xliff1([unit(1, 'a', 'é\nb')]),
    };
    for (const [name, text] of Object.entries(files)) {
      for (const encoding of ['utf8', 'utf16le']) {
        expect(read(name, Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, encoding))).toEqual({ a: 'é\nb' });
      }
    }
  });

  test('in XLIFF 1.2 has names, groups, inline elements and untranslated units', () => {
    const units = [
      '<group><trans-unit id="1" resname="named"><source>Named</source><target>Nommé</target><note>n</note></trans-unit></group>',
      unit(2, 'inline', 'a <g id="g">b</g> <x id="x" equiv-text="%n%"/> <![CDATA[<b>]]>&amp;'),
      unit(3, 'empty', ''),
      '<trans-unit id="4"><source>blank</source><target state="final"/></trans-unit>',
      '<trans-unit id="5" resname="source"><source>Source</source></trans-unit>',
    ];
    const expected = { named: 'Nommé', inline: 'a b %n% <b>&', empty: undefined, blank: '', source: undefined };
    expect(read('messages.fr.xlf', xliff1(units))).toStrictEqual(expected);
    expect(read('messages.en.xlf', xliff1(units, 'en')).source).toBe('Source');
  });

  test('in XLIFF 2.0 joins the segments of a named unit', () => {
    const segment = (source, target) => `<segment><source>${source}</source><target>${target}</target></segment>`;
    const units = [
      `<unit id="1" name="two">${segment('A.', 'Un.')}<ignorable><source> </source></ignorable>${segment('B.', 'Deux.')}</unit>`,
      `<unit id="2"><notes><note>n</note></notes>${segment('plain', '<ph id="1" equiv="%n%"/><cp hex="21"/>')}</unit>`,
    ];
    expect(read('messages.fr.xlf', xliff2(units))).toEqual({ two: 'Un. Deux.', plain: '%n%!' });
  });

  test.each([
    ['messages.yml', 'a: b', /messages\.yml: A catalogue is named domain\.locale\.format/],
    ['messages.fr.po', '', /Rename, convert or move/],
    ['messages.fr.yml', 'just text', /map of messages/],
    ['messages.fr.yml', 'a.b: x\na:\n  b: y', /yml:3: The message "a\.b" has another text on line 1/],
    ['messages+intl-icu.fr.yml', 'a: b\nc: "{n"', /yml:2: In "c".*not a valid ICU message/],
    ['messages.fr.xlf', xliff1([unit(1, 'a', 'x <b>y</b>')]), /xlf:5: <b> is not part of XLIFF.*CDATA/],
    ['messages.fr.xlf', xliff1(['<transunit id="1"/>']), /Did you mean "trans-unit"/],
    [
      'messages.fr.xlf',
      xliff1(['<trans-unit id="1"><source>a</source><taget>b</taget></trans-unit>']),
      /Did you mean "target"/,
    ],
  ])('named %s is refused with its place and a fix (%#)', async (name, content, message) => {
    expect((await errorOf(() => read(name, content))).message).toMatch(message);
  });

  test('in a later folder wins, and within a folder ICU does', () => {
    const project = createProject({
      'bundle/messages+intl-icu.fr.yml': 'a: "bundle {n}"\nb: "icu {n}"\nc: kept',
      'bundle/messages.fr.yml': 'b: plain',
      'bundle/README.md': 'Not a catalogue.',
      'app/messages.fr.json': '{"a": "app {n}", "c": null}',
      'app/admin/my.domain.pt-br.yml': 'a: olá',
    });
    const files = new CatalogueFiles(['bundle', 'absent', 'app'].map(project.path));
    const translator = new Translator({ files, defaultLocale: 'fr' });
    expect(['a', 'b', 'c'].map((id) => translator.trans(id, { n: 1 }))).toEqual(['app {1}', 'icu 1', 'kept']);
    expect([files.locales, translator.trans('a', {}, 'my.domain', 'pt_BR')]).toEqual([['fr', 'pt_BR'], 'olá']);
  });
});

describe('Adding to a catalogue', () => {
  const add = (dir, entries, format = 'yml') =>
    new CatalogueFolder(dir).prepare({ locale: 'fr', domain: 'messages', entries, format, sourceLocale: 'en' });

  test.each([
    [
      'messages.fr.yml',
      '# For the shop\r\nold:   "Vieux" # keep',
      '# For the shop\r\nold:   "Vieux" # keep\r\nnew.key: ~\r\n',
    ],
    ['messages.fr.yaml', '---\n  old: x\n...\n', '---\n  old: x\n  new.key: ~\n...\n'],
    ['messages.fr.yml', '{}', '{\n  "new.key": null\n}'],
    ['messages.fr.json', '{\n\t"old": { "a": "x" }\n}\n', '{\n\t"old": { "a": "x" },\n\t"new.key": null\n}\n'],
  ])('leaves what %s holds as it is (%#)', (name, before, after) => {
    const project = createProject({ [name]: before });
    add(project.dir, [{ id: 'new.key' }]).write();
    expect(readFileSync(project.path(name), 'utf8')).toBe(after);
  });

  test('keeps the notes and comments of XLIFF', () => {
    const before = xliff1([
      '<!-- keep -->',
      '<trans-unit id="1" approved="yes"><source>a</source><target>b</target><note>n</note></trans-unit>',
    ]);
    const project = createProject({ 'messages.fr.xlf': before });
    add(project.dir, [{ id: 'new' }]).write();
    const after = readFileSync(project.path('messages.fr.xlf'), 'utf8');
    expect(after.replace(/ {6}<trans-unit id="\w{12}">.*<\/trans-unit>\n/s, '')).toBe(before);
    expect(textsIn(project.dir)).toStrictEqual({ a: 'b', new: undefined });
  });

  test('is refused when an id is already a group', async () => {
    const { dir } = createProject({ 'messages.fr.yml': 'cart:\n  title: Panier\n' });
    expect((await errorOf(() => add(dir, [{ id: 'cart' }]))).message).toContain('left as it is');
  });

  test.each(['yml', 'json', 'xlf', 'xlf20'])('writes any text so that %s reads it back', (format) => {
    const { dir } = createProject();
    const text = fc.string({ unit: fc.constantFrom(...'a1é :#"\'\\\n\r<&{}|-~%', ']]>', 'null', '<<'), minLength: 1 });
    const entries = fc.uniqueArray(fc.record({ id: text, text: fc.option(text, { nil: undefined }) }), {
      selector: ({ id }) => id,
      minLength: 2,
    });
    const property = fc.property(entries, ([first, ...rest]) => {
      add(dir, [first], format).write();
      const { path, write } = add(dir, rest, format);
      write();
      expect(textsIn(dir)).toStrictEqual(Object.fromEntries([first, ...rest].map(({ id, text }) => [id, text])));
      expect(format.startsWith('xlf') ? lintXliff(readFileSync(path, 'utf8'), path) : []).toEqual([]);
      rmSync(path);
    });
    fc.assert(property, {
      seed: 1,
      numRuns: 25,
      examples: [
        [
          [
            { id: 'x'.repeat(1100), text: 'a' },
            { id: '<<', text: 'b' },
          ],
        ],
      ],
    });
  });
});

test('Linting XLIFF lists each problem with its line', () => {
  const source = xliff1([unit(1, 'a', 'x'), unit(1, 'b', '{'), unit('', 'a', 'y')], 'de');
  expect(
    lintXliff(source, 'messages+intl-icu.fr.xlf').map(({ message }) => message.replace(/^.*?xlf:/, '').slice(0, 32)),
  ).toEqual([
    '3: The target language is "de", ',
    '6: The id "1" is already used on',
    '7: <trans-unit> needs an id.',
    '6: In "b": "{" is not a valid IC',
    '7: The message "a" has another t',
  ]);
  expect(lintXliff('<xliff version="3"/>', 'x.xlf')[0].message).toContain('version="1.2"');
  expect(lintXliff('<xliff>\n<file>', 'x.xlf')[0].message).toContain('Invalid XML');
});
