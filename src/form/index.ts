export { AbstractType } from './building/AbstractType.ts';
export { AbstractTypeExtension } from './building/AbstractTypeExtension.ts';
export type { FormBuilder, GivenOptions } from './building/FormBuilder.ts';
export type { FormDraft } from './building/FormDraft.ts';
export type { OptionsResolver } from './building/OptionsResolver.ts';
export type { Guess, TypeGuesserInterface } from './building/TypeGuesserInterface.ts';
export { CsrfTokenManager } from './csrf/CsrfTokenManager.ts';
export type { DataMapperInterface } from './data/DataMapperInterface.ts';
export type { DataTransformerInterface } from './data/DataTransformerInterface.ts';
export { TransformationFailedError } from './data/TransformationFailedError.ts';
export type { Form } from './Form.ts';
export { FormError } from './FormError.ts';
export { type FormEvent, FormEvents, type FormSubscriberInterface } from './FormEvents.ts';
export { FormFactory } from './FormFactory.ts';
export type { FormOptions, Options } from './FormOptions.ts';
export type { FormView } from './FormView.ts';
export { ButtonType, ResetType, SubmitType } from './types/buttonTypes.ts';
export { CheckboxType, RadioType } from './types/CheckboxType.ts';
export type { ChoiceOptions } from './types/choice/ChoiceOptions.ts';
export { ChoiceType } from './types/choice/ChoiceType.ts';
export { EntityType } from './types/choice/EntityType.ts';
export { EnumType } from './types/choice/EnumType.ts';
export { CountryType, CurrencyType, LanguageType, LocaleType, TimezoneType } from './types/choice/intlTypes.ts';
export { CollectionType } from './types/CollectionType.ts';
export { DateTimeType } from './types/date/DateTimeType.ts';
export { BirthdayType, DateType } from './types/date/DateType.ts';
export { TimeType } from './types/date/TimeType.ts';
export { FileType } from './types/FileType.ts';
export { FormType } from './types/FormType.ts';
export { IntegerType, MoneyType, NumberType, PercentType, RangeType } from './types/numberTypes.ts';
export { RepeatedType } from './types/RepeatedType.ts';
export {
  ColorType,
  EmailType,
  HiddenType,
  PasswordType,
  SearchType,
  TelType,
  TextareaType,
  TextType,
  UrlType,
} from './types/textTypes.ts';

/** @internal */
export type { TypeClass } from './building/AbstractType.ts';
/** @internal */
export type { FieldBuilder } from './building/FormBuilder.ts';
