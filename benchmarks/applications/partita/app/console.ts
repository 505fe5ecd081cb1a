import { runConsole } from 'partita/framework-bundle';
import { AppKernel } from './AppKernel.ts';

await runConsole((options) => new AppKernel(options));
