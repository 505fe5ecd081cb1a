import { describe, expect, test } from 'vitest';
import { later, render, twigWith } from './support.ts';

test('a hundred concurrent renders of one template, with waits inside, each give their own output', async () => {
  const twig = twigWith({
    'base.html.twig': '<{{ top }}|{% block body %}{% endblock %}>',
    'even.html.twig': '{% macro show(v) %}e{{ v }}{% endmacro %}',
    'odd.html.twig': '{% macro show(v) %}o{{ v }}{% endmacro %}',
    'page.html.twig': `{% extends 'base.html.twig' %}{% import kind ~ '.html.twig' as m %}{% set top = source.slow %}
      {% block body %}{% for i in 1..2 %}{{ m.show(source.slow) }}{% endfor %}{{ {(kind): source.slow}|json_encode|raw }}{% endblock %}`,
  });
  const contexts = Array.from({ length: 100 }, (_, id) => ({
    id,
    kind: id % 2 ? 'odd' : 'even',
    source: { slow: () => later(id, (id * 7) % 5) },
  }));
  expect(await Promise.all(contexts.map((context) => twig.render('page.html.twig', context)))).toEqual(
    contexts.map(({ id, kind }) => `<${id}|${kind[0]}${id}${kind[0]}${id}{"${kind}":${id}}>`),
  );
});

test.each([
  ['{{ items|join }} {{ 2 in items }} {{ max(items) }} {{ items|sort|first }}', '312 1 3 1'],
  [
    '{% for item in items %}{{ item }}{% endfor %} {{ items[0] + 1 }} {{ nested|json_encode|raw }}',
    '312 4 {"a":[{"b":1}]}',
  ],
  ['{{ items|map(v => api.double(v))|filter(v => api.double(v) > 4)|reduce((sum, v) => sum + api.double(v)) }}', '20'],
  [
    '{{ [1, 3, 2]|sort((a, b) => api.double(b) <=> api.double(a))|join }} {{ items has some v => api.double(v) == 2 }}',
    '321 1',
  ],
  ['{{ api.nothing ?? "a" }}{{ api.nothing|default("b") }}{{ api.nothing ? "x" : "c" }}{{ not api.nothing }}', 'abc1'],
  [
    '{% for n in api.stream %}{{ n }}/{{ loop.length }} {% endfor %}{{ api.stream|length }} {{ api.stream|last }}',
    '1/2 2/2 2 2',
  ],
])('%s waits for promises', async (code, output) => {
  const api = {
    double: async (value) => value * 2,
    nothing: async () => undefined,
    async *stream() {
      yield* [1, 2];
    },
  };
  const items = [3, 1, 2].map((value) => Promise.resolve(value));
  expect(await render(code, { api, items, nested: { a: [Promise.resolve({ b: Promise.resolve(1) })] } })).toBe(output);
});

describe('what is not loaded yet', () => {
  const LOAD = Symbol.for('partita.load');

  function lazyPost() {
    const loads = [];
    class Lazy {
      id = 7;
      constructor(label, content) {
        this[LOAD] = async () => {
          loads.push(label);
          delete this[LOAD];
        };
        this.read = () => {
          if (this[LOAD]) {
            throw Object.assign(new Error('Not loaded'), { [LOAD]: this[LOAD] });
          }
          return content;
        };
      }
      get name() {
        return this.read();
      }
    }
    class LazyList extends Lazy {
      [Symbol.iterator]() {
        return this.read().values();
      }
      async count() {
        return 2;
      }
    }
    const post = {
      author: new Lazy('author', 'Ann'),
      tags: new LazyList('tags', ['a', 'b']),
      byline: () => `by ${post.author.name}`,
      toString: () => post.byline(),
    };
    return { post, loads };
  }

  test.each([
    [
      '{{ post.author.id }}{{ post.author ? "y" }}{{ post.author is null }}{{ post.tags|length }}{{ post.tags is empty }}',
      '7y2',
      [],
    ],
    ['{{ post.author.name }}{{ post.author.name }}', 'AnnAnn', ['author']],
    ['{{ post.byline }}', 'by Ann', ['author']],
    ['{{ post }}', 'by Ann', ['author']],
    ['{{ post|upper }}', 'BY ANN', ['author']],
    ['{{ [post]|join }}', 'by Ann', ['author']],
    ['{% for tag in post.tags %}{{ tag }}{% endfor %}{{ post.tags|join }}', 'abab', ['tags']],
  ])('%s loads only what it needs', async (code, output, expected) => {
    const { post, loads } = lazyPost();
    expect([await render(code, { post }), loads]).toEqual([output, expected]);
  });
});
