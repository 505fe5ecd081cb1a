import { ApiModule } from './nest/ApiModule.ts';
import { serveOnExpress } from './nest/serveOnExpress.ts';

await serveOnExpress(ApiModule);
