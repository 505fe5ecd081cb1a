import * as types from 'partita/form';
import { Assert } from 'partita/validator';

const SIZES = { Small: 's', Large: { Large: 'l', 'Extra large': 'xl' } };

/** Adds a field of every type that needs no database. */
export function addEveryType(builder) {
  return builder
    .add('name', types.TextType, { help: 'As on your passport.', constraints: Assert.Length({ min: 3 }) })
    .add('about', types.TextareaType, { required: false })
    .add('email', types.EmailType)
    .add('password', types.RepeatedType, {
      type: types.PasswordType,
      first_options: { label: 'Password' },
      second_options: { label: 'Again' },
    })
    .add('site', types.UrlType, { required: false })
    .add('query', types.SearchType, { required: false })
    .add('phone', types.TelType, { required: false })
    .add('colour', types.ColorType)
    .add('volume', types.RangeType, { attr: { min: 0, max: 10 } })
    .add('source', types.HiddenType)
    .add('age', types.IntegerType)
    .add('weight', types.NumberType)
    .add('price', types.MoneyType)
    .add('discount', types.PercentType)
    .add('terms', types.CheckboxType)
    .add('size', types.ChoiceType, { choices: SIZES, placeholder: 'Choose', preferred_choices: ['l'] })
    .add('fit', types.ChoiceType, { choices: SIZES, expanded: true, help: 'If in doubt, larger.' })
    .add('days', types.EnumType, { class: { Monday: 1, Tuesday: 2 }, expanded: true, multiple: true })
    .add('country', types.CountryType)
    .add('day', types.DateType)
    .add('time', types.TimeType, { widget: 'choice' })
    .add('start', types.DateTimeType)
    .add('end', types.DateTimeType, { date_widget: 'single_text', time_widget: 'single_text' })
    .add('born', types.BirthdayType, { widget: 'choice' })
    .add('photo', types.FileType, { required: false })
    .add('tags', types.CollectionType, { allow_add: true, entry_options: { label: 'Tag' } })
    .add('save', types.SubmitType)
    .add('reset', types.ResetType);
}

export const DATA = {
  name: 'Ana "<b>"',
  about: 'One\n</textarea>two',
  email: 'ana@example.com',
  password: null,
  site: 'https://example.com',
  query: null,
  phone: null,
  colour: '#ff8800',
  volume: 3,
  source: 'ad',
  age: 30,
  weight: 48.858_37,
  price: 1234.5,
  discount: 0.15,
  terms: true,
  size: 'xl',
  fit: 'l',
  days: [2],
  country: 'PT',
  day: new Date('2024-02-29'),
  time: new Date('1970-01-01T09:05Z'),
  start: new Date('2024-02-29T09:05:07Z'),
  end: new Date('2024-03-01T18:00Z'),
  born: new Date('1990-07-04'),
  photo: null,
  tags: ['a', 'b'],
};
