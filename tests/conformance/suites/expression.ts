import { ExpressionError, ExpressionLanguage } from 'partita/expression-language';

const language = new ExpressionLanguage();

class Subject {}

/** The cases tell maps from objects. A plain object is both here, so they become a Map and a class instance. */
function revive(value) {
  if (typeof value !== 'object' || value === null) {
    return value;
  }
  if (Array.isArray(value)) {
    return value.map(revive);
  }
  if ('$date' in value) {
    return new Date(value.$date);
  }
  if (!('$object' in value)) {
    return new Map(Object.entries(value).map(([key, item]) => [key, revive(item)]));
  }
  const methods = Object.entries(value.$methods ?? {}).map(([name, result]) => [name, () => revive(result)]);
  return Object.assign(new Subject(), reviveEach(value.$object), Object.fromEntries(methods));
}

function reviveEach(values) {
  return Object.fromEntries(Object.entries(values ?? {}).map(([name, value]) => [name, revive(value)]));
}

function toJson(value) {
  if (typeof value !== 'object' || value === null) {
    return value;
  }
  const entries = (value instanceof Map ? [...value] : Object.entries(value)).map(([key, item]) => [key, toJson(item)]);
  const isList = entries.every(([key], index) => String(key) === String(index));
  return isList ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

export function run({ expression, variables }) {
  try {
    return { value: toJson(language.evaluate(expression, reviveEach(variables))) };
  } catch (error) {
    if (error instanceof ExpressionError) {
      return { error: error.code };
    }
    throw error;
  }
}
