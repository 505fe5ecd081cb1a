import type { ContainerPlan } from 'partita/dependency-injection';
import type { InputBag } from 'partita/http-foundation';
import { html, type Html } from 'partita/profiler';
import { didYouMean, formatLocation } from 'partita/support';
import { type Box, drawGraph, type Link } from '../Pictures/drawGraph.ts';
import { code, empty, facts, section, table } from './widgets.ts';

type ValuePlan = ContainerPlan['parameters'][string];
type ServicePlan = ContainerPlan['services'][string];

const DEPTHS = [1, 2, 3, 4];
/** Past this many boxes, no further service is unfolded. */
const MAX_BOXES = 60;

const urlOf = (id: string): string => `?id=${encodeURIComponent(id)}`;
const linkTo = (id: string): Html => html`<a href="${urlOf(id)}">${code(id)}</a>`;

function* referencesIn(value: ValuePlan, isLazy: boolean): Iterable<[id: string, isLazy: boolean]> {
  if (value.type === 'service') {
    yield [value.id, isLazy];
  } else if (value.type === 'closure') {
    yield* referencesIn(value.target, true);
  } else if (value.type === 'iterator') {
    yield* referencesIn(value.items, isLazy || value.lazy === true);
  } else if (value.type === 'list' || 'entries' in value) {
    for (const item of value.type === 'list' ? value.items : value.entries.map(([, entry]) => entry)) {
      yield* referencesIn(item, isLazy || value.type === 'locator');
    }
  }
}

/** The services that one refers to, and whether it gets each only on demand. It reads no other argument. */
function dependenciesOf({
  factory,
  arguments: given,
  properties = [],
  calls = [],
  configurator,
}: ServicePlan): Map<string, boolean> {
  const values = [
    factory?.target,
    ...given,
    ...properties.map(([, value]) => value),
    ...calls.flatMap((call) => call.arguments),
    configurator?.target,
  ];
  const found = new Map<string, boolean>();
  for (const [id, isLazy] of values.flatMap((value) => (value === undefined ? [] : [...referencesIn(value, false)]))) {
    found.set(id, isLazy && (found.get(id) ?? true));
  }
  return found;
}

function picture({ services }: ContainerPlan, root: string, maxDepth: number): Html {
  const depths = new Map([[root, 0]]);
  const links: Link[] = [];
  const boxes: Box[] = [];
  for (const [id, depth] of depths) {
    const { className = '' } = services[id]!;
    const all = [...dependenciesOf(services[id]!)].filter(([other]) => Object.hasOwn(services, other));
    // What is loaded on demand fans out widely: every listener, controller or command.
    const shown =
      depth === 0 ? all : depth < maxDepth && depths.size < MAX_BOXES ? all.filter(([, isLazy]) => !isLazy) : [];
    for (const [other, isDashed] of shown) {
      links.push({ from: id, to: other, isDashed });
      depths.set(other, depths.get(other) ?? depth + 1);
    }
    const name = className.split(/[\\#]/).at(-1) || 'made by a factory';
    const subtitle = shown.length < all.length ? `${name} · ${all.length - shown.length} more` : name;
    boxes.push({
      id,
      title: id,
      subtitle,
      group: /^\w+(?=\\)/.exec(className)?.[0] ?? 'Libraries',
      href: `${urlOf(id)}&depth=${maxDepth}`,
    });
  }
  return drawGraph(`What ${root} depends on`, boxes, links);
}

function details(plan: ContainerPlan, id: string, depth: number): Html {
  const { className, location } = plan.services[id]!;
  const aliases = Object.keys(plan.aliases).filter((alias) => plan.aliases[alias]!.target === id);
  const users = Object.entries(plan.services).filter(([, service]) => dependenciesOf(service).has(id));
  return html`${section(id, picture(plan, id, depth))}
    <p class="muted">
      An arrow points to what a service needs; a dashed one to what it loads on demand. A box is a link.
    </p>
    ${facts({ Class: className ?? null, Source: location ? formatLocation(location) : null, Aliases: aliases.join(', ') || null })}
    ${
      users.length > 0 &&
      section(
        'Used by',
        table(
          ['*Service', '*Class'],
          users.map(([user, service]) => [linkTo(user), service.className]),
        ),
      )
    }`;
}

function list({ services, aliases }: ContainerPlan, text: string): Html {
  const rows = Object.entries(services)
    .filter(([id, { className = '' }]) => `${id}\n${className}`.toLowerCase().includes(text.toLowerCase()))
    .sort(([left], [right]) => (left < right ? -1 : 1))
    .map(([id, service]) => [linkTo(id), service.className, dependenciesOf(service).size]);
  return rows.length === 0
    ? empty(`No service fits "${text}".${didYouMean(text.slice(0, 200), Object.keys({ ...services, ...aliases }))}`)
    : table(['*Service', '*Class', '#Dependencies'], rows);
}

/** The picture of the service that the query names, or the services whose id or class has that text. */
export function servicesPage(plan: ContainerPlan, query: InputBag): Html {
  const text = query.get('id', '').trim();
  const id = Object.hasOwn(plan.aliases, text) ? plan.aliases[text]!.target : text;
  const depth = DEPTHS.find((each) => String(each) === query.get('depth')) ?? 2;
  const options = DEPTHS.map(
    (each) => html`<option value="${each}" ${each === depth && 'selected'}>Depth ${each}</option>`,
  );
  return html`<main class="alone">
    <form class="controls" role="search">
      <input
        name="id"
        type="search"
        value="${text}"
        placeholder="A service, or part of its id or class"
        aria-label="Service"
      />
      <select name="depth" aria-label="Depth">
        ${options}
      </select>
      <button class="primary">Show</button>
    </form>
    ${Object.hasOwn(plan.services, id) ? details(plan, id, depth) : list(plan, text)}
  </main>`;
}
