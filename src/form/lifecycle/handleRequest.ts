import { ContentTooLargeHttpError, type Request } from '../../http-foundation/index.ts';
import { isTable } from '../data/values.ts';
import type { Form } from '../Form.ts';

type Values = Record<string, unknown>;

function merge(values: unknown, files: unknown): unknown {
  if (!isTable(values) || !isTable(files)) {
    return files ?? values;
  }
  const merged = new Map(Object.entries(values));
  Object.entries(files).forEach(([name, file]) => merged.set(name, merge(merged.get(name), file)));
  return Object.fromEntries(merged);
}

async function readBody(request: Request): Promise<Values> {
  return merge((await request.payload()).all(), (await request.files()).all()) as Values;
}

/** Submits a form if the request is meant for it. */
export async function handleRequest(form: Form, request: Request): Promise<void> {
  const { method } = form.options;
  const sentWith = request.method === 'HEAD' ? 'GET' : request.method;
  // A browser sends the other methods as a POST with a "_method" field.
  if (sentWith !== method && (sentWith !== 'POST' || method === 'GET')) {
    return;
  }
  let input: Values;
  try {
    input = method === 'GET' ? request.query.all() : await readBody(request);
  } catch (error) {
    if (!(error instanceof ContentTooLargeHttpError)) {
      throw error;
    }
    form.state.isSubmitted = form.state.isComplete = true;
    form.addError('What you sent is too large. Try a smaller file.');
    return;
  }
  const { _method: override, ...values } = input;
  if (sentWith !== method && (typeof override !== 'string' || override.toUpperCase() !== method)) {
    return;
  }
  const isForOwnField = (name: string): boolean => form.has(name) || name === form.options.csrf_field_name;
  if (form.name === '' ? Object.keys(values).some(isForOwnField) : Object.hasOwn(values, form.name)) {
    await form.submit(form.name === '' ? values : values[form.name], method !== 'PATCH');
  }
}
