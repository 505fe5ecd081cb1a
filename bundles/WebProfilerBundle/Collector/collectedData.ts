import type { CacheCollector } from './CacheCollector.ts';
import type { DumpCollector } from './DumpCollector.ts';
import type { EventCollector } from './EventCollector.ts';
import type { ExceptionCollector } from './ExceptionCollector.ts';
import type { FormCollector } from './FormCollector.ts';
import type { LogCollector } from './LogCollector.ts';
import type { MailCollector } from './MailCollector.ts';
import type { QueryCollector } from './QueryCollector.ts';
import type { RequestCollector } from './RequestCollector.ts';
import type { RoutingCollector } from './RoutingCollector.ts';
import type { SecurityCollector } from './SecurityCollector.ts';
import type { TemplateCollector } from './TemplateCollector.ts';
import type { TimeCollector } from './TimeCollector.ts';
import type { TranslationCollector } from './TranslationCollector.ts';

type DataOf<Collector extends { collect(recording: never): unknown }> = Awaited<ReturnType<Collector['collect']>>;

declare module 'partita/profiler' {
  /** `templates`, `queries` and `security` are there when the application has their bundles. */
  interface CollectedData {
    request: DataOf<RequestCollector>;
    routing: DataOf<RoutingCollector>;
    time: DataOf<TimeCollector>;
    exception: DataOf<ExceptionCollector>;
    logs: DataOf<LogCollector>;
    events: DataOf<EventCollector>;
    templates: DataOf<TemplateCollector>;
    queries: DataOf<QueryCollector>;
    cache: DataOf<CacheCollector>;
    forms: DataOf<FormCollector>;
    translations: DataOf<TranslationCollector>;
    security: DataOf<SecurityCollector>;
    mail: DataOf<MailCollector>;
    dumps: DataOf<DumpCollector>;
  }
}
