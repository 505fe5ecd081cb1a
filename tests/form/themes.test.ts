import { CheckboxType, ChoiceType, CollectionType, EmailType, FormType, TextType } from 'partita/form';
import { Request } from 'partita/http-foundation';
import { runInScope } from 'partita/scope';
import { TwigBundle } from 'partita/twig-bundle';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchBrowser } from '../support/browser.ts';
import { createProject, errorOf } from '../support/project.ts';
import { addEveryType, DATA } from './everyType.ts';

const browser = await launchBrowser();

let project;
let twig;
let factory;

beforeAll(async () => {
  const files = {
    'config/config.yml': `
      framework: { form: { csrf_protection: { enabled: false } } }
      twig: { form_themes: [global.html.twig] }`,
    'app/Resources/views/global.html.twig': '{% block starred_label %}*{% endblock %}',
    'app/Resources/views/own.html.twig': `
      {% block text_widget %}[{{ form_widget(form) }}]{% endblock %}
      {% block _form_b_widget %}<{{ form_widget(form, {attr: {class: 'b'}}) }}>{% endblock %}`,
    'app/Resources/views/base.html.twig': '{% block body %}{% endblock %}',
    'app/Resources/views/self.html.twig': `
      {% extends 'base.html.twig' %}
      {% form_theme form _self %}
      {% block body %}{{ form_widget(form.a) }}{% endblock %}
      {% block text_widget %}SELF {{ name }}{% endblock %}`,
    'app/Resources/translations/messages.en.yml': 'First name: Given name\nhint: Type here',
  };
  project = createProject(files, { keep: true });
  const { container } = await project.boot({ bundles: [new TwigBundle()] });
  [twig, factory] = [await container.get('twig'), await container.get('form.factory')];
}, 60_000);

afterAll(() => project?.remove());

async function render(source, builder, input) {
  const form = await builder.getForm();
  if (input !== undefined) {
    await form.submit(input);
  }
  return twig.createTemplate(source, 'page.html.twig').render({ form: await form.createView() });
}

const fields = () =>
  factory.createBuilder().add('a', TextType, { required: false }).add('b', EmailType, { required: false });

describe('the form functions', () => {
  it('tie a label, errors and help to their field, translated and escaped', async () => {
    const options = { help: '<i>', attr: { placeholder: 'hint' }, invalid_message: '<b>' };
    expect(
      await render('{{ form_row(form.firstName) }}', factory.createBuilder().add('firstName', TextType, options), {
        firstName: [],
      }),
    ).toBe(
      '<div><label for="form_firstName" class="required">Given name</label> ' +
        '<input type="text" id="form_firstName" name="form[firstName]" required aria-invalid="true" placeholder="Type here" aria-describedby="form_firstName_errors form_firstName_help">' +
        '<ul id="form_firstName_errors" class="form-errors"><li>&lt;b&gt;</li></ul><div id="form_firstName_help" class="help-text">&lt;i&gt;</div></div>',
    );
  });

  it('pass variables from a row to its parts', async () => {
    expect(
      await render(
        "{{ form_row(form.a, {label: 'Z', attr: {class: 'wide'}}) }}{{ form_label(form.b, 'Y') }}",
        fields(),
      ),
    ).toBe(
      '<div><label for="form_a">Z</label> <input type="text" id="form_a" name="form[a]" class="wide"></div><label for="form_b">Y</label>',
    );
  });

  it('render the rest at the end, unless told not to', async () => {
    const start = "{{ form_start(form, {action: '/x?a&b'}) }}{% do form_widget(form.a) %}";
    expect(await render(`${start}{{ form_end(form) }}`, fields())).toMatch(
      /^<form name="form" method="post" action="\/x\?a&amp;b"><div><label for="form_b">.*<\/form>$/,
    );
    expect(await render(`${start}{{ form_end(form, {render_rest: false}) }}`, fields())).not.toContain('form_b');
  });

  it('reach fields whose names a view has for itself', async () => {
    const builder = factory.createBuilder().add('parent').add('children').add('length');
    const html = await render(
      '{{ form.parent.vars.id }} {{ form.children.vars.id }} {{ form|length }} {{ form_widget(form) }}',
      builder,
    );
    expect(html).toMatch(/^form_parent form_children 3 .*form\[parent].*form\[children].*form\[length]/);
  });

  it('give a collection its prototype and the next free index', async () => {
    const builder = factory
      .createBuilder()
      .add('tags', CollectionType, { allow_add: true, entry_options: { label: false } });
    expect(await render('{{ form_widget(form.tags) }}', builder, { tags: { 4: 'x' } })).toMatch(
      /^<div id="form_tags" data-prototype="&lt;div&gt; &lt;input [^"]*form\[tags]\[__name__][^"]*" data-prototype-name="__name__" data-index="5">/,
    );
  });

  it('offer an empty choice in place of a value that is not offered', async () => {
    const builder = factory.createBuilder({ a: 'gone' }).add('a', ChoiceType, { choices: ['x'] });
    expect(await render('{{ form_widget(form.a) }}', builder)).toContain(
      'required><option value=""></option><option value="x">',
    );
  });

  it('explain what is not a view', async () => {
    const form = await fields().getForm();
    expect((await errorOf(async () => twig.createTemplate('{{ form(form) }}').render({ form }))).message).toContain(
      'form.createView()',
    );
    const { message } = await errorOf(async () => twig.createTemplate('{{ form(form) }}').render({ form: fields() }));
    expect(message).toContain('builder.getForm()');
  });
});

describe('a theme', () => {
  it('is searched by field, type and parent type', async () => {
    expect(
      await render("{% form_theme form 'own.html.twig' %}{{ form_widget(form.a) }}{{ form_widget(form.b) }}", fields()),
    ).toBe(
      '[<input type="text" id="form_a" name="form[a]">]<<input type="email" id="form_b" name="form[b]" class="b">>',
    );
  });

  it('applies to one part of a form, or globally, or alone', async () => {
    const builder = fields().add('group', FormType);
    builder.get('group').add('c', TextType, { block_prefix: 'starred' });
    const html = await render("{% form_theme form.group with ['own.html.twig'] %}{{ form_widget(form) }}", builder);
    expect(html.match(/.{2}<input[^>]*form_\w+/g).map((tag) => tag.slice(0, 2))).toEqual(['> ', '> ', ' [']);
    expect(html).toContain('<div>* [');
    const alone = render("{% form_theme form with ['own.html.twig'] only %}{{ form_row(form.a) }}", fields());
    expect((await errorOf(alone)).message).toContain('_form_a_row, text_row, form_row');
  });

  it("can be Bootstrap's, which keeps the classes that it is given", async () => {
    const builder = factory
      .createBuilder()
      .add('a', TextType, { attr: { class: 'wide' } })
      .add('b', CheckboxType, { label_attr: { class: 'checkbox-switch' } });
    const html = await render("{% form_theme form 'bootstrap_5_layout.html.twig' %}{{ form_widget(form) }}", builder, {
      a: [],
    });
    expect(Array.from(html.matchAll(/class="([^"]*)"/g), ([, names]) => names)).toEqual([
      'mb-3',
      'form-label required',
      'form-control wide is-invalid',
      'invalid-feedback d-block',
      'form-check form-switch mb-3',
      'form-check-input',
      'form-check-label checkbox-switch required',
    ]);
  });

  it('can be the page itself', async () => {
    expect(await twig.render('self.html.twig', { form: await (await fields().getForm()).createView() })).toBe('SELF a');
  });
});

describe.runIf(browser)('in a browser', () => {
  afterAll(() => browser?.close());

  it.each(['form_div_layout', 'bootstrap_5_layout'])(
    '%s sends back what it was given, and labels every control',
    { timeout: 60_000 },
    (theme) =>
      runInScope(async () => {
        const builder = addEveryType(factory.createBuilder(DATA));
        const source = `{% form_theme form '${theme}.html.twig' %}{{ form(form) }}`;
        const page = await browser.newPage();
        await page.setContent(await render(source, builder));
        await page.getByLabel('Password').fill('secret');
        await page.getByLabel('Again').fill('secret');
        const { isValid, body } = await page.$eval('form', (form) => ({
          isValid: form.checkValidity(),
          body: String(new URLSearchParams([...new FormData(form)].filter(([, value]) => typeof value === 'string'))),
        }));
        const form = await builder.getForm();
        await form.handleRequest(
          Request.create('/', { body, headers: { 'Content-Type': 'application/x-www-form-urlencoded' } }),
        );
        expect([isValid, form.allErrors, form.data]).toEqual([true, [], { ...DATA, password: 'secret' }]);

        await page.setContent(
          await render(source, builder, { name: 'x', fit: 'none', born: { day: '1' }, password: { first: 'a' } }),
        );
        const audit = await page.$$eval('input:not([type=hidden]), select, textarea, fieldset', (controls) => ({
          unlabelled: controls
            .filter((control) => control.labels?.length === 0 && !control.ariaLabel)
            .map(({ id }) => id),
          dangling: controls
            .flatMap((control) => control.getAttribute('aria-describedby')?.split(' ') ?? [])
            .filter((id) => !document.getElementById(id)),
          invalid: controls.filter((control) => control.ariaInvalid).map(({ id }) => id.slice(5)),
        }));
        expect(audit).toEqual({
          unlabelled: [],
          dangling: [],
          invalid: ['name', 'password_second', 'fit_0', 'fit_1', 'fit_2', 'born_month', 'born_day', 'born_year'],
        });
      }),
  );
});
