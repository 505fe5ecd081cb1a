import type { Request, Response } from 'partita/http-foundation';
import type { ControllerArgumentsEvent } from 'partita/http-kernel';
import {
  HIDDEN,
  html,
  type Html,
  type PanelContext,
  type Recording,
  type Snapshot,
  type PanelSummary,
} from 'partita/profiler';
import { formatLocation } from 'partita/support';
import { facts, milliseconds, section, statusBadge, table, values } from '../Pages/widgets.ts';
import { Collector, ifSettled } from './Collector.ts';

export interface RequestData {
  controller: string | null;
  source: string | null;
  arguments: Snapshot;
  attributes: Snapshot;
  query: Snapshot;
  /** A text says why there are no fields. */
  body: Snapshot;
  files: Snapshot;
  headers: Snapshot;
  cookies: Snapshot;
  session: Snapshot;
  responseHeaders: Snapshot;
}

function masked(names: Iterable<string>): Record<string, string> {
  return Object.fromEntries(Array.from(names, (name) => [name, HIDDEN]));
}

function queryOf(request: Request): unknown {
  try {
    return request.query.all();
  } catch {
    return 'The query is malformed.';
  }
}

async function bodyOf({ exchange, headers, contentFormat }: Request): Promise<{ body: unknown; files?: unknown }> {
  const { requested } = exchange.body;
  const [form, bytes] = [await ifSettled(requested.form), await ifSettled(requested.bytes)];
  if (form !== undefined && exchange.body.isForm) {
    return { body: form.fields.all(), files: form.files.all() };
  }
  if (bytes === undefined || bytes.length === 0) {
    const hasBody = Number(headers.get('content-length', 0)) > 0 || headers.has('transfer-encoding');
    return { body: hasBody ? 'The application did not read the body, or read it as a stream.' : {} };
  }
  try {
    const data: unknown = JSON.parse(bytes.toString());
    return { body: typeof data === 'object' ? data : { value: data } };
  } catch {
    return {
      body: `${bytes.length} bytes of ${contentFormat ?? 'data'}, not shown since secrets in them cannot be told.`,
    };
  }
}

function sessionOf({ exchange, hasUsedSession }: Request): Snapshot {
  const seen = exchange.session?.state.seen;
  return hasUsedSession ? masked(seen?.values.keys() ?? []) : 'The request did not use the session.';
}

function headersOf(response: Response | undefined, recording: Recording): Snapshot {
  const { 'set-cookie': cookies = [], ...headers } = response?.headers.all() ?? {};
  const lines = [cookies]
    .flat()
    .map((line) =>
      line.replace(/(?<=^[^=]*=)[^;]+/, (value) => (value.length < 16 ? HIDDEN : recording.secrets.hide(value))),
    );
  return { ...(recording.snapshot(headers) as object), ...(lines.length > 0 && { 'set-cookie': lines }) };
}

export class RequestCollector extends Collector<RequestData> {
  readonly name = 'request';
  readonly label = 'Request';
  readonly icon = 'M4 8h15l-4-4M20 16H5l4 4';
  override readonly collectsLate = false;

  async collect(recording: Recording): Promise<RequestData> {
    const { request, response } = recording;
    const call = recording.entries<ControllerArgumentsEvent>(this.name).find((event) => event.request === request);
    const named = request.attributes.get('_controller');
    const { body, files = {} } = await bodyOf(request);
    return {
      controller: call?.action.name ?? (typeof named === 'string' ? named : null),
      source: call?.action.location === undefined ? null : formatLocation(call.action.location),
      arguments: Object.fromEntries(
        Object.entries(call?.namedArguments ?? {}).flatMap(([name, value]) =>
          Object.entries(recording.snapshot({ [name]: value }, { depth: 3, values: 100 }) as object),
        ),
      ),
      attributes: recording.snapshot(request.attributes.all(), { depth: 4 }),
      query: recording.snapshot(queryOf(request)),
      body: recording.snapshot(body, { depth: 12 }),
      files: recording.snapshot(files),
      headers: recording.snapshot(request.headers.all()),
      cookies: masked(request.cookies.keys()),
      session: sessionOf(request),
      responseHeaders: headersOf(response, recording),
    };
  }

  summarize({ controller, source }: RequestData): PanelSummary {
    return { value: '', details: { Controller: controller ?? 'none', ...(source !== null && { Source: source }) } };
  }

  render(data: RequestData, { profile, root }: PanelContext): Html {
    const children = profile.children.map(({ token, status, duration, collectors, url }) => [
      statusBadge(status),
      html`<a href="${root}/${token}">${collectors.request?.controller ?? url}</a>`,
      milliseconds(duration),
    ]);
    return html`${facts({ Controller: data.controller ?? 'None ran', Source: data.source })}
    ${children.length > 0 && section('Sub-requests', table(['Status', '*Controller', '#Time'], children))}
    ${values('Arguments', data.arguments)} ${values('Query', data.query)} ${values('Body', data.body)}
    ${values('Uploads', data.files)} ${values('Attributes', data.attributes)} ${values('Request headers', data.headers)}
    ${values('Cookies', data.cookies)} ${values('Session', data.session)}
    ${values('Response headers', data.responseHeaders)}`;
  }
}
