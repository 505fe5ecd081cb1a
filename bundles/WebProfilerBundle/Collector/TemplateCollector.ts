import { html, type Html, type Recording, type PanelSummary } from 'partita/profiler';
import { code, empty, metrics, milliseconds, section, table } from '../Pages/widgets.ts';
import { Collector } from './Collector.ts';

export interface Render {
  readonly template: string;
  readonly block: string | undefined;
  readonly start: number;
  end: number | undefined;
}

export interface TemplateData {
  /** In the order in which they began. `duration` includes what each led to. */
  templates: Array<{ name: string; depth: number; duration: number }>;
  /** The blocks that were rendered alone, as form themes are. */
  blocks: Array<{ name: string; template: string; count: number }>;
  duration: number;
}

export class TemplateCollector extends Collector<TemplateData> {
  readonly name = 'templates';
  readonly label = 'Templates';
  readonly icon = 'M4 4h16v16H4zM4 9h16M10 9v11';

  collect(recording: Recording): TemplateData {
    const renders = recording.entries<Render>(this.name);
    const data: TemplateData = { templates: [], blocks: [], duration: 0 };
    let openUntil: number[] = [];
    for (const { template, start, end = performance.now() } of renders.filter(({ block }) => block === undefined)) {
      openUntil = openUntil.filter((time) => time >= end);
      data.templates.push({ name: template, depth: openUntil.length, duration: end - start });
      data.duration += openUntil.length === 0 ? end - start : 0;
      openUntil.push(end);
    }
    const blocks = Map.groupBy(
      renders.filter(({ block }) => block !== undefined),
      ({ template, block }) => `${template} ${block}`,
    );
    data.blocks = Array.from(blocks.values(), (same) => ({
      name: same[0]!.block!,
      template: same[0]!.template,
      count: same.length,
    }));
    return data;
  }

  summarize({ templates, blocks, duration }: TemplateData): PanelSummary | undefined {
    const details = { First: templates[0]?.name ?? 'none', Time: milliseconds(duration) };
    return templates.length + blocks.length === 0 ? undefined : { value: templates.length || blocks.length, details };
  }

  render({ templates, blocks, duration }: TemplateData): Html {
    if (templates.length + blocks.length === 0) {
      return empty('No template was rendered.');
    }
    const rows = templates.map(({ name, depth, duration: own }) => [
      html`<span class="branch" style="--depth: ${Number(depth)}">${code(name)}</span>`,
      html`<span class="share" style="--share: ${Math.round((own / duration) * 100) || 0}%"></span>`,
      milliseconds(own),
    ]);
    const blockRows = blocks.map(({ name, template, count }) => [code(name), code(template), count]);
    return html`${metrics({
      Time: milliseconds(duration),
      Renders: templates.length,
      Templates: new Set(templates.map(({ name }) => name)).size,
    })}
    ${section('In order, with what each extends and includes', table(['*Template', 'Share', '#Time'], rows))}
    ${blocks.length > 0 && section('Blocks rendered alone', table(['Block', '*Template', '#Times'], blockRows))}`;
  }
}
