import type { CacheAccess } from './CacheCollector.ts';
import type { DumpData } from './DumpCollector.ts';
import type { EventData } from './EventCollector.ts';
import type { ExceptionData } from './ExceptionCollector.ts';
import type { FormData } from './FormCollector.ts';
import type { LogData } from './LogCollector.ts';
import type { MailData } from './MailCollector.ts';
import type { QueryData } from './QueryCollector.ts';
import type { RequestData } from './RequestCollector.ts';
import type { RoutingData } from './RoutingCollector.ts';
import type { SecurityData } from './SecurityCollector.ts';
import type { TemplateData } from './TemplateCollector.ts';
import type { TimeData } from './TimeCollector.ts';
import type { TranslationData } from './TranslationCollector.ts';

declare module 'partita/profiler' {
  /** `templates`, `queries` and `security` are there when the application has their bundles. */
  interface CollectedData {
    request: RequestData;
    routing: RoutingData;
    time: TimeData;
    exception: ExceptionData;
    logs: LogData;
    events: EventData;
    templates: TemplateData;
    queries: QueryData;
    cache: readonly CacheAccess[];
    forms: FormData;
    translations: TranslationData;
    security: SecurityData;
    mail: MailData;
    dumps: DumpData;
  }
}
