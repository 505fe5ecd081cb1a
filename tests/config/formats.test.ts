import * as fc from 'fast-check';
import {
  ConfigError,
  decodeText,
  dumpYaml,
  entriesOf,
  loadEnvFiles,
  locationOf,
  parseDotEnv,
  parseXml,
  parseYaml,
  TaggedValue,
} from 'partita/config';
import { describe, expect, test } from 'vitest';
import { createProject } from '../support/project.ts';

const seeded = { seed: 20_261, numRuns: 300 };
const junk = (pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 25 }).map((parts) => parts.join(''));

function expectValueOrConfigError(parse) {
  return (text) => {
    let outcome = 'parsed';
    try {
      parse(text);
    } catch (error) {
      outcome = error instanceof ConfigError && error.location?.line > 0 ? 'refused' : error;
    }
    expect(['parsed', 'refused']).toContain(outcome);
  };
}

describe('text', () => {
  const text = 'name: Zoë 日本\nsize: 2\n';
  const utf16 = (source) => Buffer.from(source, 'utf16le');

  test.each([
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
    ['UTF-16 LE', utf16(`\uFEFF${text}`)],
    ['UTF-16 BE', utf16(`\uFEFF${text}`).swap16()],
    ['UTF-16 LE without a mark', utf16(text)],
    ['UTF-16 BE without a mark', utf16(text).swap16()],
  ])('a file saved as %s reads like a clean one', (_name, bytes) => {
    expect(decodeText(bytes, 'a.yml')).toBe(text);
  });

  test('XML is read in the legacy encoding that it declares, unless it has been saved as UTF-8 since', () => {
    const xml = '<?xml version="1.0" encoding="windows-1252"?><a>Zoë</a>';
    expect([Buffer.from(xml, 'latin1'), Buffer.from(xml)].map((bytes) => decodeText(bytes, 'a.xml'))).toEqual([
      xml,
      xml,
    ]);
  });

  test.each([
    [Buffer.from('a: 1\nb: Zoë\n', 'latin1'), /a\.yml:2: .*Windows-1252.*Save the file as UTF-8/],
    [Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), /UTF-32/],
    [Buffer.concat([Buffer.from('a: 1\n'), utf16('b: 2\n')]), /a\.yml:2: .*NUL/],
    [Buffer.alloc(8 * 1024 * 1024 + 1, 'a'), /limit is 8388608/],
  ])('other bytes are refused with the cause (%#)', (bytes, message) => {
    expect(() => decodeText(bytes, 'a.yml')).toThrow(message);
  });
});

describe('YAML', () => {
  test('keys keep their lines and their order, integer-like ones too', () => {
    const data = parseYaml('z: 1\n404:\n  list:\n    - a\n    - b\n', 'a.yml');
    expect(entriesOf(data).map(([key]) => key)).toEqual(['z', '404']);
    expect(locationOf(data, '404', 'list', 1)).toEqual({ file: 'a.yml', line: 5 });
  });

  test('underscores may separate thousands', () => {
    expect(parseYaml("[10_000, -1_000.5, '1_000', 2024_01, { 1_000: a }]")).toEqual([
      10_000,
      -1000.5,
      '1_000',
      '2024_01',
      { '1_000': 'a' },
    ]);
    expect(parseYaml(dumpYaml(['1_000', 1000]))).toEqual(['1_000', 1000]);
  });

  test('merge keys, tags, big integers and __proto__ lose nothing', () => {
    const data = parseYaml(
      'a: &a { x: 1, y: 2 }\nb: { y: 3, <<: *a }\nc: !tagged t\nd: 12345678901234567890\n__proto__: { e: 1 }',
    );
    expect(data.b).toEqual({ x: 1, y: 3 });
    expect(data.c).toEqual(new TaggedValue('tagged', 't'));
    expect(data.d).toBe('12345678901234567890');
    expect([data.e, Object.hasOwn(data, '__proto__')]).toEqual([undefined, true]);
  });

  const bomb = [
    'a0: &a0 [x, x, x, x, x, x, x, x]',
    ...[1, 2, 3, 4, 5, 6, 7].map((n) => `a${n}: &a${n} [${Array(8).fill(`*a${n - 1}`)}]`),
  ];

  test.each([
    ['a: 1\nb: %kernel.debug%', `a.yml:2: A value that starts with "%" must be quoted. Write '%kernel.debug%'.`],
    ['a:\n  b: [@mailer, 2]', `a.yml:2: A value that starts with "@" must be quoted. Write '@mailer'.`],
    ['a:\n\tb: 1', /a\.yml:2: .*Indent with spaces/],
    ['a: 1\nb:\u00A02\nc: 3', 'U+00A0'],
    ['```yaml\na: 1\n```', 'Markdown code block'],
    ['a: 1\nb: 2\na: 3', 'a.yml:3: The key "a" is already on line 1.'],
    ['a: 1\n---\nb: 2', /several YAML documents/],
    ['a: &base 1\nb: *bsae', /a\.yml:2: .*Did you mean "base"/],
    ['a: &a [*a]', /No finished anchor/],
    ['a: {{ name }}', /quote text that has braces/],
    ['[a]: 1', /A key must be text/],
    [`a: ${'['.repeat(50_000)}`, /nested more than 64/],
    [bomb.join('\n'), /Aliases expand to more than 100000/],
  ])('a mistake is named with its line and its fix (%#)', (source, message) => {
    expect(() => parseYaml(source, 'a.yml')).toThrow(message);
  });

  test('what is dumped parses back', async () => {
    const value = fc
      .jsonValue({ maxDepth: 3 })
      .map((json) => JSON.parse(JSON.stringify(json, (_key, item) => (typeof item === 'number' ? item % 1e9 : item))));
    await fc.assert(
      fc.property(value, (data) => void expect(parseYaml(dumpYaml(data))).toEqual(data)),
      seeded,
    );
  });

  test('any text parses or is refused with a line', async () => {
    const pieces = [
      'a',
      ': ',
      '\n',
      '  ',
      '- ',
      '[',
      ']',
      '{',
      '}',
      '&a ',
      '*a',
      '<<: ',
      '!t ',
      "'",
      '"',
      '%',
      '@',
      '? ',
      '|',
      ',',
    ];
    await fc.assert(fc.property(junk(pieces), expectValueOrConfigError(parseYaml)), seeded);
  });
});

describe('XML', () => {
  test('elements have their attributes, text and line', () => {
    const root = parseXml(
      '<?xml version="1.0" encoding="UTF-16"?>\n<a>\n<b c="é">x &amp; <![CDATA[<y>]]></b></a>',
      'a.xml',
    );
    expect(root.children).toMatchObject([
      { name: 'b', attributes: { c: 'é' }, text: 'x & <y>', location: { line: 3 } },
    ]);
  });

  test.each([
    ['<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]><a>&e;</a>', /entity/i],
    ['<!DOCTYPE a [<!ENTITY e "x">]><a/>', /Entity declarations are not allowed/],
    ['<a>\n<b></a>', /a\.xml:2: Invalid XML/],
    [`${'<a>'.repeat(65)}${'</a>'.repeat(65)}`, /nested more than 64/],
    ['<a>'.repeat(100_000), /nested more than 64/],
  ])('entities, bad syntax and deep nesting are refused (%#)', (source, message) => {
    expect(() => parseXml(source, 'a.xml')).toThrow(message);
  });

  test('any text parses or is refused with a line', async () => {
    const pieces = ['<a', '>', '</a>', '/>', ' b="', '"', '&', 'amp;', '<!--', '-->', '<![CDATA[', ']]>', '\n', 'x'];
    await fc.assert(fc.property(junk(pieces), expectValueOrConfigError(parseXml)), seeded);
  });
});

describe('.env', () => {
  test('quotes, comments, references and dollar signs mean what they seem to', () => {
    const source = [
      '# note',
      'export A = one two # note',
      'B="line\\n${A} \\${A}" # note',
      "C='${A} # kept'",
      'D=pa$$w0rd#kept',
      'E=',
      'F=${UNSET:-spare}/${REAL}',
      'G="two',
      'lines"',
      'H= # note',
      'I=C:\\new ',
      'J=  ',
    ].join('\n');
    expect(parseDotEnv(source, '.env', { REAL: 'real' })).toEqual({
      A: 'one two',
      B: 'line\none two ${A}',
      C: '${A} # kept',
      D: 'pa$$w0rd#kept',
      E: '',
      F: 'spare/real',
      G: 'two\nlines',
      H: '',
      I: 'C:\\new',
      J: '',
    });
  });

  test.each([
    ['A=1\nnot a line', '.env:2: Expected NAME=value.'],
    ['A=1\nB="open', '.env:2: The quote in B is never closed.'],
    ['A="x" y', 'Text follows the closing quote of A.'],
    ['A=${NOPE}', '${NOPE} is not set.'],
    [`A=xxxxxxxxxx\n${'A=${A}${A}${A}${A}\n'.repeat(20)}`, 'References expand to more than'],
  ])('a mistake is named with its line (%#)', (source, message) => {
    expect(() => parseDotEnv(source)).toThrow(message);
  });

  test('any value in double quotes reads back', async () => {
    const quoted = (value) => `A="${value.replace(/["\\$]/g, '\\$&').replaceAll('\r', '\\r')}"`;
    await fc.assert(
      fc.property(
        fc.string({ unit: 'binary-ascii' }),
        (value) => void expect(parseDotEnv(quoted(value)).A).toBe(value),
      ),
      seeded,
    );
    await fc.assert(
      fc.property(
        junk(['A', '=', '"', "'", '\n', ' ', '#', '${', '}', '\\', ':-']),
        expectValueOrConfigError(parseDotEnv),
      ),
      seeded,
    );
  });

  test('later files win, the process wins over all, and tests ignore .env.local', () => {
    const { dir } = createProject({
      '.env': 'APP_ENV=prod\nA=env\nB=env\nC=env\nD=env',
      '.env.local': 'B=local\nC=local',
      '.env.prod': 'C=prod-${B}',
    });
    expect(loadEnvFiles(dir, { D: 'process' })).toEqual({
      APP_ENV: 'prod',
      A: 'env',
      B: 'local',
      C: 'prod-local',
      D: 'process',
    });
    expect(loadEnvFiles(dir, { APP_ENV: 'test' })).toMatchObject({ APP_ENV: 'test', B: 'env', C: 'env' });
  });
});

test.each(['a:\n  b:\u00A0c', 'a:\n\u00A0\u00A0b: c', 'a:\n  -\u00A0c'])(
  'a no-break space that would turn structure into text is refused: %j',
  (text) => {
    expect(() => parseYaml(text, 'a.yml')).toThrow(/^a.yml:2: The character U\+00A0/);
  },
);

test('a no-break space inside a value is kept', () => {
  expect(parseYaml('a: Prix\u00A0:\u00A05')).toEqual({ a: 'Prix\u00A0:\u00A05' });
});
