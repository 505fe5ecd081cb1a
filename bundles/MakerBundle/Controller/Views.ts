import { join } from 'node:path';
import { indent } from '../Code/literals.ts';
import { snakeCase } from '../Code/names.ts';
import type { Changes } from '../Files/Changes.ts';
import type { Place } from '../Project.ts';

const LAYOUT = `<!doctype html>
<html lang="{{ app.request.locale }}">
<head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>{% block title %}{% endblock %}</title>
</head>
<body>
    {% for type, messages in app.flashes %}
        {% for message in messages %}
            <p class="flash {{ type }}" role="status">{{ message }}</p>
        {% endfor %}
    {% endfor %}
    {% block body %}{% endblock %}
</body>
</html>
`;

/** The templates of one controller. They extend the layout of its bundle, which is written if there is none. */
export class Views {
  private readonly namespace: string;
  private readonly folder: string;
  private readonly layout: string;

  constructor(
    private readonly changes: Changes,
    private readonly home: string,
    { root, path }: Pick<Place, 'root' | 'path'>,
  ) {
    this.namespace = root === 'App' ? '' : `@${root.replace(/Bundle$/, '')}/`;
    this.folder = path.map(snakeCase).join('/');
    this.layout = root === 'App' ? 'base.html.twig' : 'layout.html.twig';
  }

  /** What `render()` takes. */
  nameOf(view: string): string {
    return `${this.namespace}${this.folder}/${view}.html.twig`;
  }

  write(view: string, title: string, body: readonly string[]): void {
    const layout = join(this.home, 'Resources/views', this.layout);
    const { text } = this.changes.has(layout) ? this.changes.edit(layout) : this.changes.create(layout, LAYOUT);
    const blocks = [...text.matchAll(/\{%[-~]?\s*block\s+(\w+)/g)].map(([, name]) => name!);
    const named = (pattern: RegExp): string | undefined => blocks.find((name) => pattern.test(name));
    const lines = [
      `{% extends '${this.namespace}${this.layout}' %}`,
      '',
      `{% block ${named(/(^|_)title$/) ?? 'title'} %}${title}{% endblock %}`,
      '',
      `{% block ${named(/(^|_)content$/) ?? named(/^(body|main)$/) ?? 'body'} %}`,
      ...indent([`<h1>${title}</h1>`, ...body], '    '),
      '{% endblock %}',
    ];
    this.changes.create(join(this.home, 'Resources/views', this.folder, `${view}.html.twig`), `${lines.join('\n')}\n`);
  }
}
