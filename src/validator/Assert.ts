import { Blank, IsFalse, IsNull, IsTrue, NotBlank, NotNull, Type } from './constraints/basic.ts';
import { Callback, Expression, When } from './constraints/callbacks.ts';
import { COMPARISONS } from './constraints/comparisons.ts';
import { AtLeastOneOf, Cascade, Optional, Required, Sequentially, Valid } from './constraints/composites.ts';
import { File } from './constraints/files.ts';
import { FORMATS } from './constraints/formats.ts';
import { Image } from './constraints/Image.ts';
import { All, Choice, Collection, Count, Unique } from './constraints/lists.ts';
import { Email, Length, Regex, Url } from './constraints/text.ts';
import { GroupSequence, GroupSequenceProvider } from './metadata/GroupSequence.ts';

/** The constraints that `validation.yml` knows by name. */
export const BUILT_IN = {
  NotBlank,
  Blank,
  NotNull,
  IsNull,
  IsTrue,
  IsFalse,
  Type,
  Length,
  Regex,
  Email,
  Url,
  ...FORMATS,
  ...COMPARISONS,
  Choice,
  Count,
  Unique,
  All,
  Collection,
  Optional,
  Required,
  File,
  Image,
  Callback,
  Expression,
  When,
  Sequentially,
  AtLeastOneOf,
  Valid,
  Cascade,
};

/** Constraints under Symfony's names. Each is a decorator, `@Assert.NotBlank()`, and also a value to validate with. */
export const Assert = Object.freeze({ ...BUILT_IN, GroupSequence, GroupSequenceProvider });
