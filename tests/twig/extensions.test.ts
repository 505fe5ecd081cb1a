import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Environment, FilesystemLoader, TwigFilter, TwigFunction, TwigTest, walk } from 'partita/twig';
import { describe, expect, test } from 'vitest';
import { createProject, errorOf } from '../support/project.ts';
import { render, twigWith } from './support.ts';

const renderWith = (extension, code, context = {}) => render(code, context, { extensions: [extension] });

describe('extensions', () => {
  test('callables get the context, named arguments and wildcards, and may be safe or async', async () => {
    const extension = {
      getFilters: () => [new TwigFilter('pad', (text, width = 3, fillWith = '.') => text.padEnd(width, fillWith))],
      getFunctions: () => [
        new TwigFunction('tag_*', async (context, name) => `<${name}>${context.n}`, {
          needsContext: true,
          isSafe: ['html'],
        }),
      ],
      getTests: () => [new TwigTest('longer than', (text, length) => text.length > length)],
      getEscapers: () => ({ csv: (text) => `"${text}"` }),
    };
    const code = `{{ 'a'|pad(fill_with: '-') }} {{ tag_b() }} {{ 'ab' is longer than(1) }} {% autoescape 'csv' %}{{ tag_i() }}{% endautoescape %}`;
    expect(await renderWith(extension, code, { n: 1 })).toBe('a-- <b>1 1 "<i>1"');
  });

  test('an extension can replace what is built in', () => {
    const extension = { getFilters: () => [new TwigFilter('default', () => 'a'), new TwigFilter('upper', () => 'b')] };
    expect(renderWith(extension, '{{ 1|default }}{{ 1|upper }}')).toBe('ab');
  });

  test('a tag is written as nodes, and a visitor can change a template', () => {
    const extension = {
      getFunctions: () => [new TwigFunction('twice', (body) => `${body()}${body()}`, { isSafe: ['all'] })],
      getTags: () => [
        {
          name: 'twice',
          parse(parser, line) {
            const value = {
              type: 'arrow',
              parameters: [],
              body: { type: 'capture', body: parser.parseBody('endtwice'), line },
              line,
            };
            return { type: 'print', value: { type: 'function', name: 'twice', arguments: [{ value }], line }, line };
          },
        },
      ],
      visitTemplate: (template) =>
        walk(template, (node) => void (node.type === 'text' && (node.text = node.text.toUpperCase()))),
    };
    expect(renderWith(extension, '{% twice %}a{{ x }}{% endtwice %}', { x: '<' })).toBe('A&lt;A&lt;');
  });

  test('an observer sees each template start and end, also when it fails', async () => {
    const seen = [];
    const observeRender = ({ template }) => {
      seen.push(`+${template}`);
      return () => seen.push(`-${template}`);
    };
    const twig = twigWith({ a: '{% include "b" %}', b: '{{ pending / 0 }}' }, { extensions: [{ observeRender }] });
    await errorOf(() => twig.render('a', { pending: Promise.resolve(1) }));
    expect(seen).toEqual(['+a', '+b', '-b', '-a']);
  });

  test('blocks of several themes can be merged and rendered', () => {
    const twig = twigWith({
      base: '{% block row %}[{{ block("widget") }}]{% endblock %}{% block widget %}{{ value }}{% endblock %}',
      child: '{% extends "base" %}',
      theme: '{% use "base" with row as base_row %}{% block widget %}<i>{{ parent() }}</i>{% endblock %}',
    });
    const [child, theme] = [twig.load('child'), twig.load('theme')];
    expect([child.hasBlock('row'), child.hasBlock('nope')]).toEqual([true, false]);
    expect(child.renderBlock('row', { value: 1 }, new Map([...child.getBlocks(), ...theme.getBlocks()]))).toBe(
      '[<i>1</i>]',
    );
  });
});

describe('twig.js', () => {
  const extendTwigJs = (Twig) => {
    Twig.extendFilter('wrap', (value, parameters) => `${parameters ? parameters[0] : '*'}${value}`);
    Twig.extendFilter('same', (value) => value);
    Twig.extendFilter('bold', (value) => Twig.filters.raw(`<b>${value}</b>`));
    Twig.extendFunction('variable', function (name) {
      return Promise.resolve(this.context[name]);
    });
    Twig.extendTest('above', (value, [limit]) => value > limit);
  };

  test('its filters, functions and tests work unchanged', async () => {
    const code = `{{ 1|wrap }} {{ 1|wrap('<') }} {{ 1|bold }} {{ variable('x') }} {{ 2 is above(1) }}`;
    expect(await renderWith({ extendTwigJs }, code, { x: 5 })).toBe('*1 &lt;1 <b>1</b> 5 1');
  });

  test('data that passes through one of its filters is still escaped', () => {
    expect(renderWith({ extendTwigJs }, '{{ x|same }}', { x: { twigMarkup: true, toString: () => '<' } })).toBe('&lt;');
  });

  test('one environment does not see the filters of another, and tags are refused', () => {
    renderWith({ extendTwigJs }, '');
    expect(() => render('{{ 1|wrap }}')).toThrow('There is no filter "wrap"');
    expect(() => renderWith({ extendTwigJs: (Twig) => Twig.extendTag({}) }, '')).toThrow('getTags()');
  });
});

describe('files', () => {
  test('a template reads the same with a BOM, in UTF-16 and with CRLF', () => {
    const text = '{% if true %}\r\né\r\n{% endif %}';
    const { dir } = createProject({ a: Buffer.from(`\uFEFF${text}`), b: Buffer.from(`\uFEFF${text}`, 'utf16le') });
    const twig = new Environment(new FilesystemLoader(dir));
    expect([twig.render('a'), twig.render('b')]).toEqual(['é\n', 'é\n']);
  });

  test('with autoReload, a change to a parent or a used template shows in the next render', () => {
    const project = createProject({
      page: '{% extends "base" %}{% use "trait" %}',
      base: '1{% block a %}{% endblock %}',
      trait: '{% block a %}1{% endblock %}',
    });
    const [reloading, fixed] = [true, false].map(
      (autoReload) => new Environment(new FilesystemLoader(project.dir), { autoReload }),
    );
    expect([reloading.render('page'), fixed.render('page')]).toEqual(['11', '11']);
    project.write({ base: '22{% block a %}{% endblock %}', trait: '{% block a %}33{% endblock %}' });
    expect([reloading.render('page'), fixed.render('page')]).toEqual(['2233', '11']);
  });

  test('compiled code is reused from the cache, unless the source, the options or the extensions differ', () => {
    const project = createProject({ 'views/page': 'source' });
    const cache = project.path('cache');
    const renderAnew = (options = {}) =>
      new Environment(new FilesystemLoader(project.path('views')), { cache, ...options }).render('page');
    renderAnew();
    const file = join(cache, 'twig', readdirSync(join(cache, 'twig'))[0]);
    writeFileSync(file, readFileSync(file, 'utf8').replace(/\bsource\b/, 'cached'));
    expect(renderAnew()).toBe('cached');
    expect(renderAnew({ strictVariables: true })).toBe('source');
    expect(renderAnew({ extensions: [{ getFilters: () => [new TwigFilter('a', String)] }] })).toBe('source');
    project.write({ 'views/page': 'edited' });
    expect(renderAnew()).toBe('edited');
  });
});
