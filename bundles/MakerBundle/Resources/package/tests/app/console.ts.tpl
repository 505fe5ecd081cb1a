import { runConsole } from 'partita/framework-bundle';
import { TestKernel } from './TestKernel.ts';

await runConsole((options) => new TestKernel(options));
