import { t, Translator } from 'partita/translation';
import { ArrayLoader, Environment } from 'partita/twig';
import { expect, test } from 'vitest';
import { TranslationExtension } from '../../../bundles/TwigBundle/Translation/TranslationExtension.ts';
import { TwigExtractor } from '../../../bundles/TwigBundle/Translation/TwigExtractor.ts';
import { errorOf } from '../../support/project.ts';

const translator = new Translator({ defaultLocale: 'fr' })
  .addMessages('fr', {
    'Hello <b>%name%</b>': 'Salut <b>%name%</b>',
    save: 'Garder',
    apples: '%count% pomme|%count% pommes',
  })
  .addMessages('fr', { files: '{who} : {count, plural, one {# fichier} other {# fichiers}}' }, 'messages+intl-icu')
  .addMessages('fr', { save: 'Publier' }, 'admin')
  .addMessages('de', { save: 'Sichern' });
const loader = new ArrayLoader({ base: '[{% block a %}{% endblock %}|{% block b %}{{ "save"|trans }}{% endblock %}]' });
const twig = new Environment(loader, { strictVariables: true, extensions: [new TranslationExtension(translator)] });
const context = {
  name: '<i>',
  count: 5,
  values: { '%other%': '&' },
  area: 'admin',
  later: t('save', {}, 'admin'),
  slow: Promise.resolve('<'),
};
const render = async (source, name = 'page.html.twig') => twig.createTemplate(source, name).render(context);

test.each([
  ['{{ "save"|trans }} {{ "save"|trans({}, "admin") }} {{ "save"|trans(locale: "de") }}', 'Garder Publier Sichern'],
  ['{{ "Hello <b>%name%</b>"|trans({"%name%": name}) }}', 'Salut &lt;b&gt;&lt;i&gt;&lt;/b&gt;'],
  ['{{ "apples"|trans(count: 0) }}, {{ "apples"|transchoice(2) }}', '0 pomme, 2 pommes'],
  ['{{ null|trans }}|{{ 5|trans }}|{{ "Unlisted %x%"|trans({"%x%": 1}) }}', '|5|Unlisted 1'],
  ['{{ later|trans }} {{ t("save")|trans("de") }} {{ "%x%"|trans({"%x%": later}) }}', 'Publier Sichern Publier'],
  ['{% trans %}\n  Hello <b>%name%</b>\n{% endtrans %}', 'Salut <b>&lt;i&gt;</b>'],
  ['{% trans into "de" from "messages" %}save{% endtrans %}', 'Sichern'],
  ['{% trans with values %}%name%%other% 100%%{% endtrans %}', '&lt;i&gt;&amp; 100%'],
  ['{% set link %}<a>{% endset %}{% trans with {"%x%": link} %}%x% %later% %slow%{% endtrans %}', '<a> Publier &lt;'],
  ['{% trans %}one|%count% more{% endtrans %}, {% trans count 1 %}apples{% endtrans %}', '5 more, 1 pomme'],
  ['{% transchoice count with {who: name} %}files{% endtranschoice %}', '&lt;i&gt; : 5 fichiers'],
  ['{% trans count name %}%count%{% endtrans %}', '&lt;i&gt;'],
  ['{% autoescape "js" %}{% trans %}%name%{% endtrans %}{% endautoescape %}', '\\u003Ci\\u003E'],
  [
    '{{ "save"|trans }}{% trans_default_domain area %} {% trans %}save{% endtrans %} {{ "save"|trans({}, "messages") }}',
    'Garder Publier Garder',
  ],
  [
    '{% extends "base" %}{% trans_default_domain "admin" %}{% block a %}{{ "save"|trans }}{% endblock %}',
    '[Publier|Garder]',
  ],
  ['{% block a %}{% trans_default_domain "admin" %}{% endblock %}{{ "save"|trans }}', 'Garder'],
  [
    '{% trans_default_domain "admin" %}{% embed "base" %}{% block a %}{{ "save"|trans }}{% endblock %}{% endembed %}',
    '[Garder|Garder]',
  ],
  ['{% trans_default_domain "admin"|trans %}{{ "save"|trans }}', 'Publier'],
])('The template %s is translated', async (source, expected) => {
  expect(await render(source)).toBe(expected);
});

test('The tag escapes nothing in a text template', async () => {
  expect(await render('{% trans %}%name%{% endtrans %}', 'mail.txt.twig')).toBe('<i>');
});

test.each([
  ['{% trans %}\n{{ name }}{% endtrans %}', /twig:2: .*Write %name%/],
  ['{% trans form "admin" %}a{% endtrans %}', /"from"/],
  ['{% trans %}%nmae%{% endtrans %}', /nmae/],
  ['{{ "save"|trans("admin") }}', /trans\(\{\}, 'domain'\)/],
])('The mistake in %s is explained', async (source, message) => {
  expect((await errorOf(render(source))).message).toMatch(message);
});

test('Messages are found in a template, with their domains and lines', () => {
  const source = `{{ (a ? 'yes' : 'n' ~ 'o')|trans|upper }} {{ name|trans }} {{ ('status.' ~ a)|trans }}
    {% trans_default_domain 'admin' %}{% transchoice 2 %} one|many {% endtranschoice %}
    {{ 'moved'|trans({'%x%': t('inner')}, area) }} {{ 'n'|transchoice(1, {}, 'shop') }} {# {{ 'comment'|trans }} #}`;
  const found = new TwigExtractor(twig)
    .extract(source, 'page.twig')
    .map(({ id, domain, location }) => `${location.line} ${domain} ${id}`);
  expect(found).toEqual([
    '1 messages yes',
    '1 messages no',
    '2 admin one|many',
    '3 undefined moved',
    '3 messages inner',
    '3 shop n',
  ]);
});
