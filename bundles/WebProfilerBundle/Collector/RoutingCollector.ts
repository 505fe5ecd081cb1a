import { html, type Html, type Recorder, type Recording, type Snapshot, type PanelSummary } from 'partita/profiler';
import type { RouteMismatch, Router } from 'partita/routing';
import { formatLocation } from 'partita/support';
import { badge, code, empty, facts, folded, section, table, values } from '../Pages/widgets.ts';
import { Collector } from './Collector.ts';

export interface RoutingData {
  route: { name: string; path: string; methods: string; source: string | null } | null;
  parameters: Snapshot;
  /** The routes that came close, and what ruled each out. */
  tried: Array<{ name: string; path: string; mismatch: RouteMismatch | null }>;
}

const REASONS: Record<RouteMismatch, string> = {
  path: 'The path or a requirement differs',
  host: 'The host differs',
  condition: 'The condition is false',
  trailing_slash: 'The slash at the end differs',
  scheme: 'The scheme differs',
  method: 'The method is not allowed',
};

export class RoutingCollector extends Collector<RoutingData> {
  readonly name = 'routing';
  readonly label = 'Routing';
  readonly icon = 'M12 3v3M12 13v8M5 6h12l3 3.5-3 3.5H5z';
  override readonly collectsLate = false;

  constructor(
    recorder: Recorder,
    private readonly router: Router,
  ) {
    super(recorder);
  }

  collect(recording: Recording): RoutingData {
    const { attributes } = recording.request;
    const tried: RoutingData['tried'] = [];
    if (recording.parent === undefined || attributes.has('_route')) {
      this.router.match(recording.request, ({ name, path }, mismatch) =>
        tried.push({ name, path, mismatch: mismatch ?? null }),
      );
    }
    const name = tried.find(({ mismatch }) => mismatch === null)?.name;
    const route = attributes.has('_route') ? this.router.routes.find((each) => each.name === name) : undefined;
    if (route === undefined) {
      return { route: null, parameters: {}, tried };
    }
    const { path, methods, location, variables } = route;
    return {
      route: {
        name: route.name,
        path,
        methods: methods.join(', '),
        source: location ? formatLocation(location) : null,
      },
      parameters: recording.snapshot(Object.fromEntries(variables.map((key) => [key, attributes.get(key)]))),
      tried,
    };
  }

  summarize({ route }: RoutingData): PanelSummary {
    return { value: route?.name ?? '', inToolbar: false };
  }

  render({ route, parameters, tried }: RoutingData): Html {
    const attempts = tried.map(({ name, path, mismatch }) => [
      name,
      code(path),
      mismatch === null ? badge('Matches', 'good') : REASONS[mismatch],
    ]);
    const all = this.router.routes.map(({ name, methods, host, path }) => [
      name,
      methods.join(', ') || 'any',
      code(host + path),
    ]);
    const found =
      route && facts({ Route: route.name, Path: route.path, Methods: route.methods || 'any', Source: route.source });
    return html`${found ?? empty('No route led to this response.')} ${values('Parameters', parameters)}
    ${attempts.length > 0 && section('Candidates, in order', table(['Route', 'Path', '*Outcome'], attempts))}
    ${folded(`All ${all.length} routes of the application as it is now`, table(['Route', 'Methods', '*Path'], all))}`;
  }
}
