import type { Recorder } from 'partita/profiler';
import {
  type ExpressionNode,
  type LoaderInterface,
  type RenderSubject,
  type TemplateNode,
  type TwigExtensionInterface,
  TwigFunction,
  walk,
} from 'partita/twig';
import { noteDump } from './Collector/DumpCollector.ts';
import type { Render } from './Collector/TemplateCollector.ts';

const NOTE_DUMP = '_profiler_dump';

/** Times each template, and lets the profile see what `dump()` is given. */
export class TwigWatcher implements TwigExtensionInterface {
  constructor(
    private readonly recorder: Recorder,
    private readonly loader: LoaderInterface,
  ) {}

  observeRender({ template, block }: RenderSubject): (() => void) | void {
    const recording = this.recorder.current;
    if (recording === undefined) {
      return;
    }
    const render: Render = { template, block, start: performance.now(), end: undefined };
    recording.add('templates', render);
    return () => {
      render.end = performance.now();
      if (block === undefined) {
        recording.addSpan('template', template, render.start, render.end);
      }
    };
  }

  getFunctions(): TwigFunction[] {
    const note = (value: unknown, template: string, line: number): unknown => {
      const recording = this.recorder.current;
      if (recording !== undefined) {
        noteDump(recording, [value], { file: this.loader.find(template)?.file ?? template, line });
      }
      return value;
    };
    return [new TwigFunction(NOTE_DUMP, note)];
  }

  /** Passes each argument of `dump()` through the function above. With none, it shows all variables. */
  visitTemplate(template: TemplateNode): void {
    walk(template, (node) => {
      if (node.type !== 'function' || node.name !== 'dump') {
        return;
      }
      const { line } = node;
      const place = [template.name, line].map((value) => ({ value: { type: 'constant' as const, value, line } }));
      const noted = (value: ExpressionNode): ExpressionNode =>
        value.type === 'spread' ? value : { type: 'function', name: NOTE_DUMP, arguments: [{ value }, ...place], line };
      const given =
        node.arguments.length > 0 ? node.arguments : [{ value: { type: 'name' as const, name: '_context', line } }];
      node.arguments = given.map((argument) => ({ ...argument, value: noted(argument.value) }));
    });
  }
}
