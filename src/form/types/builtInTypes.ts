import type { TypeClass } from '../building/AbstractType.ts';
import * as buttons from './buttonTypes.ts';
import * as checkboxes from './CheckboxType.ts';
import { ChoiceType } from './choice/ChoiceType.ts';
import { EnumType } from './choice/EnumType.ts';
import * as named from './choice/intlTypes.ts';
import { CollectionType } from './CollectionType.ts';
import { DateTimeType } from './date/DateTimeType.ts';
import { BirthdayType, DateType } from './date/DateType.ts';
import { TimeType } from './date/TimeType.ts';
import { FileType } from './FileType.ts';
import { FormType } from './FormType.ts';
import * as numbers from './numberTypes.ts';
import { RepeatedType } from './RepeatedType.ts';
import * as texts from './textTypes.ts';

/** The types that need no services. */
export const BUILT_IN_TYPES: readonly TypeClass[] = [
  ...[buttons, checkboxes, named, numbers, texts].flatMap((types) => Object.values<TypeClass>(types)),
  ChoiceType,
  EnumType,
  CollectionType,
  DateTimeType,
  BirthdayType,
  DateType,
  TimeType,
  FileType,
  FormType,
  RepeatedType,
];
