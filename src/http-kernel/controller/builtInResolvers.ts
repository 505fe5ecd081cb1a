import { BadRequestHttpError, NotFoundHttpError, Request } from '../../http-foundation/index.ts';
import { importClass, isNamedType } from '../../reflection/index.ts';
import { didYouMean, formatLocation, type MaybePromise } from '../../support/index.ts';
import { KernelError } from '../KernelError.ts';
import type { ArgumentMetadata, ValueResolver } from './ArgumentResolverInterface.ts';
import { MapAttribute, MapQueryParameter } from './attributes.ts';
import { converterFor } from './converterFor.ts';

/** What the container has for a parameter: a function that gives it, or the reason why it has nothing. */
export type ContainerArgument = (() => MaybePromise<unknown>) | string | undefined;

function unfilled({ action, name, location }: ArgumentMetadata, problem: string): KernelError {
  return new KernelError(
    'invalid_controller',
    `Cannot fill the argument "${name}" of ${action} (${formatLocation(location)}): ${problem}`,
    { location },
  );
}

/** The value of an argument for which there is none: its default, null, or an error. */
function absent({ optional, type }: ArgumentMetadata, error: () => Error): undefined | null {
  if (!optional && !type.nullable) {
    throw error();
  }
  return optional || !/\bnull\b/.test(type.text) ? undefined : null;
}

function queryResolver(argument: ArgumentMetadata, name: string): ValueResolver {
  const { type } = argument;
  const converter = converterFor(type.kind === 'array' ? type.element : type);
  if (converter === undefined) {
    throw unfilled(
      argument,
      `a query parameter cannot become ${type.text}. Use text, a number, a boolean, a Date, an enum or a list of one.`,
    );
  }
  const convert = (text: string): unknown => {
    const value = converter.convert(text.trim() === '' || type.kind === 'string' ? text : text.trim());
    if (value === undefined) {
      throw new BadRequestHttpError(`The query parameter "${name}" must be ${converter.expected}.`);
    }
    return value;
  };
  const missing = (): Error => new BadRequestHttpError(`The query parameter "${name}" is required.`);
  return ({ query }) => {
    if (type.kind === 'array') {
      return query.has(name) || !argument.optional ? query.getList(name).map(convert) : undefined;
    }
    const text = query.get(name);
    return text === undefined || (text === '' && type.kind !== 'string') ? absent(argument, missing) : convert(text);
  };
}

function attributeResolver(argument: ArgumentMetadata, name: string, reason?: string): ValueResolver {
  const converter = converterFor(argument.type);
  return ({ attributes }) => {
    const given = attributes.get(name);
    if (given === undefined) {
      return absent(argument, () => {
        const hint =
          didYouMean(name, Object.keys(attributes.all())) ||
          ` Add {${name}} to the route, or give the argument a default or @MapQueryParameter().`;
        return unfilled(argument, reason ?? `the request has no route parameter or attribute "${name}".${hint}`);
      });
    }
    if (typeof given !== 'string' && !(typeof given === 'number' && argument.type.kind === 'string')) {
      return given;
    }
    if (converter === undefined) {
      throw unfilled(
        argument,
        `text from the URL cannot become ${argument.type.text}. Write an ArgumentResolverInterface service for it.`,
      );
    }
    const value = converter.convert(String(given));
    if (value === undefined) {
      throw new NotFoundHttpError(`The parameter "${name}" must be ${converter.expected}.`);
    }
    return value;
  };
}

/** The rule for a parameter with a decorator that says where its value comes from. */
export function explicitResolver(argument: ArgumentMetadata): ValueResolver | undefined {
  const query = argument.attribute(MapQueryParameter);
  const attribute = argument.attribute(MapAttribute);
  if (query !== undefined) {
    return queryResolver(argument, query.name ?? argument.name);
  }
  return attribute && attributeResolver(argument, attribute.name ?? argument.name);
}

/** The rule for a parameter that no resolver has claimed. With `isRouted`, one that can never be filled throws now. */
export async function defaultResolver(
  argument: ArgumentMetadata,
  fromContainer: ContainerArgument,
  isRouted: boolean,
): Promise<ValueResolver> {
  const { type } = argument;
  if (
    type.kind === 'class' &&
    type.reference !== undefined &&
    type.shortName === 'Request' &&
    (await importClass(type.reference)) === (Request as unknown)
  ) {
    return (request) => request;
  }
  if (typeof fromContainer === 'function') {
    return fromContainer;
  }
  if (type.kind === 'global' && type.name === 'Request') {
    throw unfilled(argument, `its type is the global Request of fetch(). Write: import { Request } from 'partita'.`);
  }
  if (type.kind === 'global' && type.name === 'AbortSignal') {
    return (request) => request.signal;
  }
  if (isRouted && (isNamedType(type) || type.kind === 'unresolved') && !argument.optional && !type.nullable) {
    const reason =
      type.kind === 'unresolved' ? `${type.reason}.` : `no service or argument resolver gives ${type.text}.`;
    throw unfilled(
      argument,
      `${reason} If a listener sets it, add @MapAttribute().${fromContainer ? `\n${fromContainer}` : ''}`,
    );
  }
  return attributeResolver(argument, argument.name, fromContainer);
}

/** Lets an object that `forward()` or a listener has put under the argument's name win over the resolver. */
export function preferringGiven({ name, type }: ArgumentMetadata, resolver: ValueResolver): ValueResolver {
  if (!isNamedType(type)) {
    return resolver;
  }
  return (request) => {
    const given = request.attributes.get(name);
    return typeof given === 'object' && given !== null ? given : resolver(request);
  };
}
