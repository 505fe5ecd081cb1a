import * as fc from 'fast-check';
import { Markup, TwigError } from 'partita/twig';
import { describe, expect, test } from 'vitest';
import { errorOf } from '../support/project.ts';
import { render, twigWith } from './support.ts';

describe('the syntax of later Twig 3 releases', () => {
  test.each([
    [
      `{{ [0, ...[1, 2]]|join }} {{ {a: 1, ...{b: 2, a: 3}}|json_encode|raw }} {{ max(...[1, 5]) }}`,
      '012 {"a":3,"b":2} 5',
    ],
    [`{{ 'abc'|slice(start: 1, length: 1) }} {{ 1_000 + 1e3 }} {{ true xor true ? 'y' : 'n' }}`, 'b 2000 n'],
    [`{{ 1 === '1' ? 'y' : 'n' }}{{ [1] !== [1] ? 'y' : 'n' }} {{ {ab: 1}.('a' ~ 'b') }} [{{ null?.a.b }}]`, 'nn 1 []'],
    [
      `{{ [1, # one\n 2]|find(v => v > 1) }} {% set double = v => v * 2 %}{{ double|invoke(4) }} {{ [1]|map(double)|first }}`,
      '2 8 2',
    ],
    [`{{ [1] is sequence }}{{ {a: 1} is mapping }}{{ [1] is mapping }} {{ [3, 1, 2]|shuffle|sort|join }}`, '11 123'],
    [
      `{% guard function nope %}{{ nope() }}{% else %}no{% endguard %}{% guard test same as %}yes{% endguard %}`,
      'noyes',
    ],
    [
      `{% types {a: 'string', b?: 'number'} %}{% macro m(a, b: 2, c = 3) %}{{ a ~ b ~ c }}{% endmacro %}{{ _self.m(1, c: 9) }}`,
      '129',
    ],
    [`{% do a = b = 1 %}{% do [a, b] = [b + 1, a] %}{% do {x, y: z} = {x: 3, y: 4} %}{{ a ~ b ~ x ~ z }}`, '2134'],
    [
      `{{ enum('Size').Large }} {{ enum_cases('Size')|join }} {{ constant('Size::Small') }} {{ (-2) ** 2 }}`,
      '1 01 0 4',
    ],
  ])('%s', (code, output) => {
    const Size = { 0: 'Small', 1: 'Large', Small: 0, Large: 1 };
    expect(render(code, {}, { constants: { Size }, strictVariables: true })).toBe(output);
  });
});

describe('attributes', () => {
  class Post {
    slug = 'a';
    #secret = 's';
    get heading() {
      return this.#secret.toUpperCase();
    }
    get isDraft() {
      return true;
    }
    summary(length = 1) {
      return 'xyz'.slice(0, length);
    }
    getTitle() {
      return 'title';
    }
    isPublished() {
      return true;
    }
    hasComments() {
      return false;
    }
    toString() {
      return '<post>';
    }
  }

  test('a name finds a property, an accessor, a method, or one that starts with get, is or has', () => {
    const code =
      '{{ p.slug }} {{ p.heading }} {{ p.summary }} {{ p.summary(2) }} {{ p.title }} {{ p.published }}{{ p.draft }} [{{ p.comments }}] {{ p }}';
    expect(render(code, { p: new Post() }, { strictVariables: true })).toBe('a S x xy title 11 [] &lt;post&gt;');
  });

  test('a Map answers with its keys, and never with its methods', () => {
    const map = new Map([
      ['size', 'L'],
      [7, 'seven'],
      ['8', 'eight'],
    ]);
    expect(
      render(`{{ m.size }} {{ m['7'] }} {{ m.8 }} [{{ m.clear() }}{{ m.delete(7) }}] {{ m|length }}`, { m: map }),
    ).toBe('L seven eight [] 3');
  });

  test('"is defined" does not call a method', () => {
    const danger = { run: () => expect.unreachable() };
    expect(render('{{ danger.run is defined }}', { danger })).toBe('1');
  });

  test('any iterable loops, with its length', () => {
    const code =
      '{% for list in lists %}{% for k, v in list %}{{ k }}{{ v }}{{ loop.last ? "." }}{% endfor %}{% endfor %}';
    const lists = [new Set('ab'), new Map([['k', 1]]), ['x'].values(), new URLSearchParams('q=2')];
    expect(render(code, { lists })).toBe('0a1b.k1.0x.q2.');
  });

  test('decimal text and bigints keep every digit', () => {
    const context = { amount: '12345678901234567.895', id: 9007199254740993n };
    expect(render(`{{ amount|number_format(2) }} {{ id }} {{ id == '9007199254740992' ? 'y' : 'n' }}`, context)).toBe(
      '12,345,678,901,234,567.90 9007199254740993 n',
    );
  });

  test('formats follow the current locale and the configured time zone', () => {
    const options = { locale: () => 'de_DE', timezone: 'Europe/Berlin' };
    expect(render(`{{ 1234.5|format_number }} {{ 0|format_time('short') }} {{ 'FR'|country_name }}`, {}, options)).toBe(
      '1.234,5 01:00 Frankreich',
    );
  });
});

describe('safety', () => {
  class Thing {
    static create = () => 1;
    method() {}
  }

  test('no value leads to a constructor, a prototype or a method of the language', () => {
    const subjects = [
      {},
      [],
      'text',
      new Map(),
      new Set(),
      new Thing(),
      Thing,
      () => 1,
      new Date(0),
      [].values(),
      new Markup('a'),
      Thing.prototype,
    ];
    const names = [
      'constructor',
      '__proto__',
      'prototype',
      '__lookupGetter__',
      'hasOwnProperty',
      'call',
      'bind',
      'push',
      'caller',
      'setTime',
    ];
    const forms = names.flatMap((name) => [
      `x.${name}`,
      `x['${name}']`,
      `x.${name}()`,
      `attribute(x, '${name}')`,
      `([x]|column('${name}'))[0]`,
    ]);
    const template = twigWith().createTemplate(forms.map((form) => `{{ ${form} is not null ? "${form} " }}`).join(''));
    expect(subjects.map((x) => template.render({ x }))).toEqual(subjects.map(() => ''));
    expect(render('{{ constructor is null }}{{ __proto__ is null }}{{ Function is null }}{{ process is null }}')).toBe(
      '1111',
    );
  });

  test('__proto__ is an ordinary key and an ordinary variable', () => {
    const code = `{% set __proto__ = {a: 1} %}{% with {__proto__: {b: 2}}|merge(data) %}{{ __proto__.c }}[{{ a ~ b ~ c }}]{% endwith %}{{ __proto__.a }}`;
    expect(render(code, { data: JSON.parse('{"__proto__": {"c": 3}}') })).toBe('3[]1');
    expect({}.c).toBeUndefined();
  });

  test('data cannot mark itself safe', () => {
    const forged = { twigMarkup: true, toString: () => '<b>' };
    const boxed = Object.assign(new String('<b>'), { twigMarkup: true });
    expect(render('{{ forged }}{{ boxed }}{{ safe }}', { forged, boxed, safe: new Markup('<i>') })).toBe(
      '&lt;b&gt;&lt;b&gt;<i>',
    );
  });

  const twig = twigWith({}, { autoescape: false });
  const nasty = fc
    .array(fc.constantFrom('"', "'", '`', '\\', '${', '}', '*/', '\n', '\u2028', '\ud800', ');', 'yield ', '({ ', 'a'))
    .map((parts) => parts.join(''));

  test('no text, string, key or name of a template breaks out of the generated code', async () => {
    const property = fc.property(nasty, (text) => {
      const quoted = `'${text.replaceAll(/[\\']/g, '\\$&')}'`;
      const code = `{% verbatim %}${text}{% endverbatim %}{{ ${quoted} }}{% with {(${quoted}): 1, k: ${quoted}} %}{{ k }}{% endwith %}{{ {${quoted}: 2}[${quoted}] }}`;
      expect(twig.createTemplate(code, text).render()).toBe(`${text}${text}${text}2`);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test('any run of tokens renders, or fails with an error that has a line', async () => {
    const words =
      'a 1 "s" "#{a}" ( ) [ ] { } , . ... : ? ?? ?. | - not is in ~ => = ** defined upper default( block( parent() include( _self'.split(
        ' ',
      );
    const expression = fc.array(fc.constantFrom(...words), { maxLength: 6 }).map((parts) => parts.join(' '));
    const frames = [
      '{{ $ }}',
      '{% if $ %}{% endif %}',
      '{% for a in $ %}{% endfor %}',
      '{% set a = $ %}',
      '{% do $ %}',
      '{% with $ %}{% endwith %}',
      '{% macro m(a = $) %}{% endmacro %}',
    ];
    const property = fc.property(fc.constantFrom(...frames), expression, (frame, code) => {
      try {
        twig.createTemplate(frame.replace('$', code)).render({ a: [1] });
      } catch (error) {
        expect(error).toBeInstanceOf(TwigError);
        expect([error.location.line, error.cause]).toEqual([1, undefined]);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});

describe('errors', () => {
  const templates = {
    'base.html.twig': '{% block body %}{% endblock %}',
    'broken.html.twig': '\n\n{{ 1 / 0 }}',
    'm.html.twig': '{% macro field() %}{% endmacro %}',
  };

  test.each([
    ['\n{{ usre }}', 'page.html.twig:2: There is no variable "usre". Did you mean "user"?'],
    ['{{ [\n1,\nuser.nmae,\n2] }}', 'page.html.twig:3: There is no key "nmae" in a map. Did you mean "name"?'],
    ['{% if false %}\n{% elseif user.age %}{% endif %}', 'page.html.twig:2: There is no key "age"'],
    ['{{ user\n|merge(1)\n|join }}', 'page.html.twig:2: The filter "merge" needs a list or a map, and got a number.'],
    ['{{ 1|uper }}', 'page.html.twig:1: There is no filter "uper". Did you mean "upper"?'],
    ['{{ 1 is evn }}', 'Did you mean "even"?'],
    ['{{ upper(1) }}', 'There is a filter of that name.'],
    ['{{ 1|round(precison: 1) }}', 'Did you mean "precision"?'],
    ['\n{% inclde "a" %}', 'page.html.twig:2: There is no tag "inclde". Did you mean "include"?'],
    ['{% for a in b %}\n{% endif %}', '"for" from line 1 is open, and needs {% endfor %}'],
    [
      '\n{% extends "bsae.html.twig" %}',
      'page.html.twig:2: There is no template "bsae.html.twig". Did you mean "base.html.twig"?',
    ],
    ['{% extends "base.html.twig" %}\n\nlost', 'page.html.twig:3: This content would be lost'],
    ['{% include "broken.html.twig" %}', 'broken.html.twig:3: Cannot divide by zero.'],
    [
      '{% import "m.html.twig" as m %}\n{{ m.feild() }}',
      'page.html.twig:2: There is no macro "feild" in "m.html.twig". Did you mean "field"?',
    ],
    ['{% block body %}{% endblock %}{{ block("bdoy") }}', 'Did you mean "body"?'],
    [
      '{% autoescape "xml" %}\n{{ user.name }}{% endautoescape %}',
      'page.html.twig:2: There is no escaping strategy "xml"',
    ],
    ['{{ 1..1e9 }}', 'the limit is 1000000'],
    [`{{ ${'('.repeat(200)}1${')'.repeat(200)} }}`, 'nests deeper than 100 levels'],
    ['{% if 1 %}'.repeat(200), 'Tags nest deeper than 100 levels'],
    ['{% set f = f => f|invoke(f) %}{{ f|invoke(f) }}', 'calls itself without end'],
    ['{% use "page.html.twig" %}', 'use each other in a circle'],
  ])('%j names the place and the fix', async (code, message) => {
    const error = await errorOf(() => render(code, { user: { name: 'Ann' } }, { templates, strictVariables: true }));
    expect(error.message).toContain(message);
  });

  test.each([
    '{% include _self %}',
    '{% extends "page.html.twig" %}',
    '{% block a %}{{ block("a") }}{% endblock %}',
    '{% macro m() %}{{ _self.m() }}{% endmacro %}{{ _self.m() }}',
    '{{ pending }}{% include _self %}',
  ])('the runaway recursion of %s is a clear error', async (code) => {
    const error = await errorOf(() => render(code, { pending: Promise.resolve(1) }));
    expect(error.message).toMatch(/^page.html.twig:1: .* deeper than 500 levels/);
  });

  test('what application code throws is the cause', async () => {
    const cause = new Error('No connection');
    const error = await errorOf(() => render('\n{{ a.b }}', { a: { b: () => Promise.reject(cause) } }));
    expect(error).toMatchObject({ code: 'runtime', message: 'page.html.twig:2: No connection', cause });
  });

  test('circular data is refused by json_encode', async () => {
    const node = {};
    node.left = node.right = node;
    expect((await errorOf(() => render('{{ node|json_encode }}', { node }))).message).toContain('circular');
  });
});

test('"default" and "??" cover attribute() under strict variables', async () => {
  const code = `{{ attribute(row, 'a')|default('x') }}{{ attribute(none, 'a') ?? 'y' }}`;
  expect(await render(code, { row: {} }, { strictVariables: true })).toBe('xy');
  const error = await errorOf(() => render(`{{ attribute(row, 'a') }}`, { row: {} }, { strictVariables: true }));
  expect(error.code).toBe('runtime');
});
