import { t } from '../../../translation/index.ts';
import { AbstractType } from '../../building/AbstractType.ts';
import type { FormBuilder } from '../../building/FormBuilder.ts';
import type { OptionsResolver } from '../../building/OptionsResolver.ts';
import { refuse } from '../../data/TransformationFailedError.ts';
import { isList, isScalar, isTable } from '../../data/values.ts';
import type { Form } from '../../Form.ts';
import { FormEvents } from '../../FormEvents.ts';
import type { Options } from '../../FormOptions.ts';
import type { FormView } from '../../FormView.ts';
import { CheckboxType, RadioType } from '../CheckboxType.ts';
import { ChoiceList, type ChoiceView, toValue } from './ChoiceList.ts';
import type { ChoiceOptions } from './ChoiceOptions.ts';

type Resolved = Options<ChoiceOptions>;

const LIST = 'choice_list';

function valueOf(box: Form): string {
  return box.options.value as string;
}

function addBoxes(builder: FormBuilder, list: ChoiceList, options: Resolved): void {
  const { multiple, placeholder, label_html: labelHtml, choice_translation_domain: domain } = options;
  const shared = { block_name: 'entry', label_html: labelHtml, trim: false, ...(multiple && { required: false }) };
  if (placeholder !== null && list.get('') === undefined) {
    builder.add('placeholder', RadioType, { ...shared, value: '', label: placeholder });
  }
  for (const { name, value, label, attr } of list.choices.toSorted(
    (first, second) => +second.isPreferred - +first.isPreferred,
  )) {
    builder.add(name, multiple ? CheckboxType : RadioType, {
      ...shared,
      value,
      label,
      attr,
      translation_domain: domain as string | false | null,
    });
  }
  builder.setDataMapper<string | string[]>({
    async mapDataToForms(values, boxes) {
      for (const box of boxes) {
        await box.setData([values].flat().includes(valueOf(box)));
      }
    },
    mapFormsToData(boxes) {
      const values = boxes.filter((box) => box.data).map(valueOf);
      return multiple ? values : (values.at(-1) ?? null);
    },
  });
}

/** Sorts the input of a field that can send several values. Of a multiple choice, the known ones still count. */
function readValues(
  builder: FormBuilder,
  list: ChoiceList,
  { multiple, expanded, empty_data: emptyData }: Resolved,
): void {
  let unknown: string[] = [];
  builder.addEventListener(
    FormEvents.PRE_SUBMIT,
    async (event) => {
      const { form } = event;
      const sent: unknown = event.data ?? (typeof emptyData === 'function' ? await emptyData(form) : emptyData);
      const items = isTable(sent) ? Object.values(sent) : multiple ? refuse('It takes a list.') : [sent];
      const values = new Set(
        items.map((item) => (item === null || isScalar(item) ? toValue(item) : refuse('It takes text.'))),
      );
      unknown = [...values].filter((value) => value !== '' && list.get(value) === undefined);
      if (!multiple && unknown.length > 0) {
        refuse('There is no such choice.');
      }
      event.data = expanded
        ? Object.fromEntries([...form].map((box) => [box.name, values.has(valueOf(box)) ? valueOf(box) : null]))
        : [...values].filter((value) => list.get(value));
    },
    -100,
  );
  builder.addEventListener(FormEvents.POST_SUBMIT, ({ form }) => {
    if (multiple && unknown.length > 0 && form.isSynchronized) {
      form.addError(form.options.invalid_message, {
        '{{ value }}': unknown.join(', '),
        ...form.options.invalid_message_parameters,
      });
    }
  });
}

function transformList(builder: FormBuilder, list: ChoiceList): void {
  let shown: Set<ChoiceView> | undefined;
  builder.addViewTransformer<unknown, string[]>({
    async transform(items) {
      const choices: ChoiceView[] = [];
      for (const item of items === null ? [] : isList(items) ? items : refuse('With "multiple" it takes a list.')) {
        choices.push(...[await list.find(item)].filter((choice) => choice !== undefined));
      }
      shown = new Set(choices);
      return choices.map(({ value }) => value);
    },
    reverseTransform(values) {
      const chosen = new Set((values ?? []).map((value) => list.get(value) ?? refuse('There is no such choice.')));
      // What stays keeps its order, so that an untouched field changes nothing.
      return Array.from(
        new Set([...[...(shown ?? [])].filter((choice) => chosen.has(choice)), ...chosen]),
        ({ data }) => data,
      );
    },
  });
}

/** Choices in order, with those of a group together under its label. */
function grouped(choices: readonly ChoiceView[]): object[] {
  const groups = Map.groupBy(choices, (choice) => choice.group ?? choice);
  return Array.from(groups, ([label, members]) => (typeof label === 'string' ? { label, choices: members } : label));
}

/** One or several of a list of values: a select, radio buttons or checkboxes. */
export class ChoiceType extends AbstractType<unknown, ChoiceOptions> {
  override configureOptions(resolver: OptionsResolver<ChoiceOptions>): void {
    resolver
      .setDefaults({
        choices: null,
        choice_loader: null,
        multiple: false,
        expanded: false,
        choice_label: null,
        choice_value: null,
        choice_name: null,
        choice_attr: null,
        choice_filter: null,
        group_by: null,
        preferred_choices: [],
        choice_translation_domain: true,
        error_bubbling: false,
        trim: false,
        invalid_message: 'Choose from what is offered.',
      })
      .setAllowedTypes('choices', 'object', 'array', 'null')
      .setAllowedTypes('choice_loader', 'function', 'null')
      .setLazyDefault('compound', ({ expanded }) => expanded)
      .setLazyDefault('empty_data', ({ multiple, expanded }) => (multiple ? [] : expanded ? null : ''))
      .setLazyDefault('placeholder', ({ required }) => (required ? null : ''))
      .addNormalizer('placeholder', ({ multiple, expanded, required }, placeholder) => {
        if (multiple || placeholder === false || (required && expanded)) {
          return null;
        }
        return expanded && placeholder === '' ? t('None of these', {}, 'validators') : placeholder;
      })
      .addNormalizer('choice_translation_domain', (options, domain) =>
        domain === true ? options.translation_domain : domain,
      );
  }

  override async buildForm(builder: FormBuilder, options: Resolved): Promise<void> {
    const list = await ChoiceList.create(options.choices ?? (await options.choice_loader?.(builder)) ?? [], options);
    builder.config.attributes.set(LIST, list);
    if (options.expanded) {
      addBoxes(builder, list, options);
    }
    if (options.expanded || options.multiple) {
      readValues(builder, list, options);
    }
    if (options.multiple) {
      transformList(builder, list);
    } else {
      builder.addViewTransformer<unknown, string>({
        transform: async (data) => (await list.find(data))?.value ?? '',
        reverseTransform: (value) =>
          list.get(value ?? '')?.data ?? (!value || list.get(value) ? null : refuse('There is no such choice.')),
      });
    }
  }

  override buildView(view: FormView, form: Form, { multiple, expanded, placeholder, ...options }: Resolved): void {
    const list = form.config.attributes.get(LIST) as ChoiceList;
    const hasEmptyChoice = list.get('') !== undefined;
    // Otherwise the browser would pick the first choice in place of a value that is no longer offered.
    const isLost =
      !multiple &&
      !hasEmptyChoice &&
      (form.data !== null || !form.isSynchronized) &&
      list.get(form.viewData as string) === undefined;
    Object.assign(view.vars, {
      multiple,
      expanded,
      choices: grouped(list.choices),
      preferred_choices: grouped(list.choices.filter((choice) => choice.isPreferred)),
      separator: '──────────',
      placeholder: hasEmptyChoice ? null : (placeholder ?? (isLost && !expanded ? '' : null)),
      placeholder_in_choices: hasEmptyChoice,
      choice_translation_domain: options.choice_translation_domain ?? view.vars.translation_domain,
    });
    if (multiple && !expanded) {
      view.vars.full_name += '[]';
    }
  }

  override finishView(view: FormView, form: Form, { multiple }: Resolved): void {
    const list = form.config.attributes.get(LIST) as ChoiceList;
    for (const { vars } of view) {
      vars.full_name = view.vars.full_name + (multiple ? '[]' : '');
      vars.group = list.get(vars.value as string)?.group ?? null;
    }
  }
}
