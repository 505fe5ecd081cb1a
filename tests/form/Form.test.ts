import {
  AbstractType,
  AbstractTypeExtension,
  ChoiceType,
  CollectionType,
  FormEvents,
  FormType,
  IntegerType,
  PasswordType,
  RepeatedType,
  SubmitType,
  TextType,
  TransformationFailedError,
} from 'partita/form';
import { Request } from 'partita/http-foundation';
import { Assert } from 'partita/validator';
import { describe, expect, it } from 'vitest';
import { errorOf } from '../support/project.ts';
import { errorsOf, factory, factoryFor, field } from './support.ts';

class Line {
  @Assert.NotBlank() sku;
  constructor(sku = null) {
    this.sku = sku;
  }
}

class Order {
  @Assert.NotBlank() @Assert.Length({ min: 3, groups: ['strict'] }) name = 'Old';
  @Assert.Valid() lines = [new Line('A'), new Line('B')];
  log = [];
  #note = 'old';

  @Assert.IsTrue({ message: 'Not that name.' }) get isAllowed() {
    return this.name !== 'Root';
  }

  getNote() {
    return this.#note;
  }

  setNote(note) {
    this.#note = note;
    this.log.push(note);
  }

  addLine(line) {
    this.lines.push(line);
  }

  removeLine(line) {
    this.lines.splice(this.lines.indexOf(line), 1);
  }
}

class LineType extends AbstractType {
  configureOptions(resolver) {
    resolver.setDefaults({ data_class: Line });
  }

  buildForm(builder) {
    builder.add('sku');
  }
}

function orderForm(order, options = {}) {
  return factory
    .createBuilder(order, options)
    .add('name')
    .add('note')
    .add('lines', CollectionType, { entry_type: LineType, allow_add: true, allow_delete: true })
    .add('save', SubmitType)
    .add('draft', SubmitType, { validation_groups: false })
    .getForm();
}

describe('data', () => {
  it('is written through setters, adders and removers', async () => {
    const order = new Order();
    const { lines } = order;
    const form = await (
      await orderForm(order)
    ).submit({ name: 'New', note: 'new', lines: { 1: { sku: 'b' }, 7: { sku: 'c' } } });
    expect(form.data).toBe(order);
    expect(order.lines).toBe(lines);
    expect([order.name, order.getNote(), lines]).toEqual(['New', 'new', [new Line('b'), new Line('c')]]);
  });

  it('is put back when the form is invalid, private fields and side effects included', async () => {
    const order = new Order();
    const form = await (
      await orderForm(order)
    ).submit({ name: '', note: 'new', lines: { 1: { sku: 'b' }, 7: { sku: 'c' } } });
    expect([order, order.getNote()]).toEqual([new Order(), 'old']);
    expect(form.get('note').data).toBe('new');
  });

  it('is put back when a listener throws', async () => {
    const order = new Order();
    const builder = factory.createBuilder(order).add('name');
    const form = await builder
      .addEventListener(FormEvents.POST_SUBMIT, () => Promise.reject(new Error('Boom')))
      .getForm();
    expect([(await errorOf(form.submit({ name: 'New' }))).message, order.name]).toEqual(['Boom', 'Old']);
  });

  it('is copied when it is a plain object', async () => {
    const defaults = Object.freeze({ place: Object.freeze({ city: 'Faro' }), id: 1 });
    const form = await factory.createBuilder(defaults).add('town', TextType, { property_path: 'place.city' }).getForm();
    expect((await form.submit({ town: 'Braga' })).data).toEqual({ place: { city: 'Braga' }, id: 1 });
  });

  it('is replaced by a copy with by_reference off', async () => {
    const line = new Line('A');
    const form = await factory.createBuilder({ line }).add('line', LineType, { by_reference: false }).getForm();
    expect([(await form.submit({ line: { sku: 'B' } })).data.line, line]).toEqual([new Line('B'), new Line('A')]);
  });

  it('is null for an optional embedded form that is left empty', async () => {
    const form = await factory.createBuilder().add('line', LineType, { required: false }).getForm();
    expect([(await form.submit({ line: { sku: '' } })).data, form.isValid]).toEqual([{ line: null }, true]);
  });

  it('goes through a getter and a setter option, or a mapper', async () => {
    const builder = factory.createBuilder({ word: 'a', range: '1-2' });
    builder.add('loud', TextType, {
      getter: (data) => data.word.toUpperCase(),
      setter: (data, text) => (data.word = text.toLowerCase()),
    });
    builder
      .add('range', FormType)
      .get('range')
      .add('from')
      .add('to')
      .setDataMapper({
        mapDataToForms: (text, forms) => Promise.all(forms.map((form, index) => form.setData(text.split('-')[index]))),
        mapFormsToData: (forms) => forms.map((form) => form.data).join('-'),
      });
    const form = await builder.getForm();
    expect([form.get('loud').data, form.get('range').get('to').data]).toEqual(['A', '2']);
    expect((await form.submit({ loud: 'B', range: { from: '3', to: '4' } })).data).toEqual({ word: 'b', range: '3-4' });
  });

  it('never reaches a prototype through the keys of a collection', async () => {
    const form = await factory.createBuilder({ map: {} }).add('map', CollectionType, { allow_add: true }).getForm();
    await form.submit(JSON.parse('{"map": {"__proto__": "x", "constructor": "y", "a b": "z"}}'));
    expect(Object.entries(form.data.map)).toEqual([['constructor', 'y']]);
    expect(errorsOf(form)).toEqual({ map: 'The form was sent with fields that it does not have: __proto__, a b.' });
  });
});

describe('validation', () => {
  it('puts a violation on its entry after others have been removed, once', async () => {
    const form = await (
      await orderForm(new Order())
    ).submit({ name: 'New', lines: { 1: { sku: 'b' }, 7: { sku: '' } } });
    expect(form.allErrors.map(({ origin }) => origin.path)).toEqual(['lines.7.sku']);
  });

  it('puts a violation with no field on the form, or where error_mapping says', async () => {
    const errors = async (options) => errorsOf(await (await orderForm(new Order(), options)).submit({ name: 'Root' }));
    expect(await errors()).toEqual({ '': 'Not that name.' });
    expect(await errors({ error_mapping: { isAllowed: 'name' } })).toEqual({ name: 'Not that name.' });
  });

  it.each([
    ['the default', {}, { name: 'ab' }, 0],
    ['an option', { validation_groups: ['strict'] }, { name: 'ab' }, 1],
    ['the data', { validation_groups: (form) => (form.data.name === 'ab' ? 'strict' : 'Default') }, { name: 'ab' }, 1],
    [
      'a sequence, which stops at the first failure',
      { validation_groups: { sequence: ['Default', 'strict'] } },
      { name: 'ab', lines: [{ sku: '' }] },
      1,
    ],
    [
      'a sequence, which goes on after a success',
      { validation_groups: { sequence: ['Default', 'strict'] } },
      { name: 'ab' },
      1,
    ],
    ['the clicked button', {}, { name: '', draft: '' }, 0],
  ])('takes its groups from %s', async (_title, options, input, count) => {
    expect((await (await orderForm(new Order(), options)).submit(input)).allErrors).toHaveLength(count);
  });

  it('knows the clicked button', async () => {
    const form = await (await orderForm(new Order())).submit({ name: 'New', save: '' });
    expect([form.get('save').isClicked, form.get('draft').isClicked, form.clickedButton.name]).toEqual([
      true,
      false,
      'save',
    ]);
  });

  it('gives a field that cannot be read one message, and a repeated field its messages on the first', async () => {
    const form = await factory
      .createBuilder()
      .add('age', IntegerType, { constraints: Assert.NotBlank(), invalid_message: '{{ value }} is no age.' })
      .add('pin', RepeatedType, {
        type: PasswordType,
        constraints: [Assert.Length({ min: 4, minMessage: 'Too short.' })],
      })
      .getForm();
    await form.submit({ age: 'old', pin: { first: '1', second: '1' } });
    expect(errorsOf(form)).toEqual({ age: 'old is no age.', 'pin.first': 'Too short.' });
  });

  it('guesses from constraints', async () => {
    class Profile {
      @Assert.Url() site;
      @Assert.NotBlank() @Assert.Regex({ pattern: /^[a-z]+$/ }) handle;
      @Assert.Choice({ choices: ['a', 'b'] }) plan;
      @Assert.Image() photo;
      @Assert.IsTrue() terms;
    }
    const view = await (
      await factory
        .createBuilder(new Profile())
        .add('site')
        .add('handle')
        .add('plan')
        .add('photo')
        .add('terms')
        .getForm()
    ).createView();
    expect([...view].map(({ vars }) => [vars.block_prefixes.at(-2), vars.required, vars.attr])).toEqual([
      ['url', false, { inputmode: 'url' }],
      ['text', true, { pattern: '[a-z]+' }],
      ['choice', false, {}],
      ['file', false, { accept: 'image/*' }],
      ['checkbox', true, {}],
    ]);
  });
});

describe('listeners and transformers', () => {
  it('let one field decide the choices of the next', async () => {
    const cities = { PT: ['Faro'], ES: ['Vigo'] };
    const addCity = (form, country) => form.add('city', ChoiceType, { choices: cities[country] });
    const builder = factory.createBuilder({ country: 'PT', city: 'Faro' }).add('country');
    builder.addEventSubscriber({ preSetData: ({ form, data }) => addCity(form, data.country) });
    builder.get('country').addEventListener(FormEvents.POST_SUBMIT, ({ form, data }) => addCity(form.parent, data));
    expect((await builder.getForm()).get('city').viewData).toBe('Faro');
    expect((await (await builder.getForm()).submit({ country: 'ES', city: 'Vigo' })).data).toEqual({
      country: 'ES',
      city: 'Vigo',
    });
    expect((await (await builder.getForm()).submit({ country: 'ES', city: 'Faro' })).isValid).toBe(false);
  });

  it('may wait, and refuse with a message of their own', async () => {
    const builder = factory.createBuilder({ words: ['a', 'b'] }).add('words');
    builder.get('words').addModelTransformer({
      transform: async (words) => words.join(' '),
      async reverseTransform(text) {
        if (text.includes(',')) {
          throw new TransformationFailedError('For developers.', 'Use spaces.');
        }
        return text.split(' ');
      },
    });
    expect((await (await builder.getForm()).submit({ words: 'c d' })).data).toEqual({ words: ['c', 'd'] });
    const form = await (await builder.getForm()).submit({ words: 'c,d' });
    expect([errorsOf(form), form.get('words').viewData]).toEqual([{ words: 'Use spaces.' }, 'c,d']);
  });
});

describe('types', () => {
  it('gives the fields of an unnamed form their names as ids', async () => {
    const form = await factory.createNamedBuilder('').add('_username', TextType).add('2', TextType).getForm();
    const view = await form.createView();
    expect([view.get('_username').vars.id, view.get('2').vars.id]).toEqual(['_username', '2']);
  });

  class CodeType extends AbstractType {
    parent = TextType;

    configureOptions(resolver) {
      resolver
        .setRequired('size')
        .setAllowedTypes('size', 'integer')
        .setLazyDefault('help', ({ size }) => `${size} letters`);
    }
  }

  it('take over options and extensions from their parents', async () => {
    class IconExtension extends AbstractTypeExtension {
      extendedTypes = [TextType];
      configureOptions = (resolver) => resolver.setDefaults({ icon: null });
      buildView = (view, _form, { icon }) => void (view.vars.icon = icon);
    }
    const builder = factoryFor('en', { extensions: [new IconExtension()] }).createBuilder();
    const view = await (await builder.add('pin', CodeType, { size: 4, icon: 'key' }).getForm()).createView();
    expect(view.pin.vars).toMatchObject({
      icon: 'key',
      help: '4 letters',
      block_prefixes: ['form', 'text', 'code', '_form_pin'],
    });
  });

  it.each([
    [TextType, { lable: 'x' }, undefined, /"value" \(TextType\).* no option "lable".*"label"/],
    [CodeType, {}, undefined, /needs the option "size"\./],
    [CodeType, { size: '4' }, undefined, /"size" to be integer, not '4'/],
    ['text', {}, undefined, /'text' is not a form type/],
    [LineType, {}, new Order(), /an instance of Line, and was given an instance of Order/],
    [TextType, {}, new Date(), /shows text, and was given an instance of Date/],
    [IntegerType, {}, 'many', /cannot show 'many'/],
  ])('explain a mistake: %#', async (type, options, data, message) => {
    expect((await errorOf(field(type, options, { data }))).message).toMatch(message);
  });

  it('that hold a collection of themselves still render', async () => {
    class TreeType extends AbstractType {
      buildForm = (builder) => void builder.add('branches', CollectionType, { entry_type: TreeType, allow_add: true });
    }
    const { prototype } = (await (await factory.create(TreeType)).createView()).branches.vars;
    expect([prototype.branches.vars.full_name, prototype.branches.vars.prototype]).toEqual([
      'tree[branches][__name__][branches]',
      undefined,
    ]);
  });
});

describe('handleRequest', () => {
  it.each([
    ['form', { form: { form: { a: 'x' } } }, 'x'],
    ['form', { json: { form: { a: 5 } } }, '5'],
    ['', { json: { a: 'x' } }, 'x'],
    ['form', { form: { other: { a: 'x' } } }, undefined],
    ['', { form: { b: 'x' } }, undefined],
    ['form', { query: { form: { a: 'x' } } }, undefined],
    ['form', { method: 'PUT', form: { form: { a: 'x' } } }, undefined],
  ])('submits the form "%s" only when %j is meant for it', async (name, init, expected) => {
    const form = await factory.createNamedBuilder(name).add('a').getForm();
    await form.handleRequest(Request.create('/', init));
    expect([form.isSubmitted, form.isValid, form.data?.a]).toEqual([
      expected !== undefined,
      expected !== undefined,
      expected,
    ]);
  });

  it('refuses a second submission', async () => {
    const form = await (await factory.createBuilder().getForm()).submit({});
    expect((await errorOf(form.submit({}))).code).toBe('already_submitted');
  });
});

it('a form that is asked before handleRequest() was awaited says so', async () => {
  const form = await factory.createBuilder().add('name').getForm();
  const handled = form.handleRequest(Request.create('/'));
  expect(() => form.isValid).toThrow('Put "await" before handleRequest()');
  expect((await handled).isValid).toBe(false);
});
