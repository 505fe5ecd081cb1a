import { runServer } from 'partita/framework-bundle';
import { AppKernel } from '../app/AppKernel.ts';

await runServer(() => new AppKernel());
