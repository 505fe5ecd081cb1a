import type { DataCollectorInterface, Profile, PanelSummary } from 'partita/profiler';

export interface Panel {
  readonly name: string;
  readonly label: string;
  readonly icon: string;
  readonly collector: DataCollectorInterface | undefined;
  readonly data: unknown;
  readonly summary: PanelSummary | undefined;
}

const DEFAULT_ICON = 'M4 7l8-4 8 4v10l-8 4-8-4zM4 7l8 4 8-4M12 11v10';

function summaryOf(collector: DataCollectorInterface | undefined, data: unknown): PanelSummary | undefined {
  try {
    return collector?.summarize === undefined ? { value: '', inToolbar: false } : collector.summarize(data);
  } catch {
    return { value: '?', tone: 'error' };
  }
}

/** One for each collector, and for the data of any that the application does not have, as an import may bring. */
export function describePanels(profile: Profile, collectors: readonly DataCollectorInterface[]): Panel[] {
  const names = new Set([...collectors.map(({ name }) => name), ...Object.keys(profile.collectors)]);
  return Array.from(names, (name) => {
    const collector = collectors.find((candidate) => candidate.name === name);
    const data = Object.hasOwn(profile.collectors, name) ? profile.collectors[name] : undefined;
    const summary = data === undefined ? undefined : summaryOf(collector, data);
    return { name, label: collector?.label ?? name, icon: collector?.icon ?? DEFAULT_ICON, collector, data, summary };
  });
}
