// The main module of a worker of `server:run --workers`.
import type { Socket } from 'node:net';
import { loadKernel } from '../consoleScript.ts';
import { fail, serve } from '../serve.ts';
import { CONNECTION, CONNECTION_SENT, type WorkerOrders, type WorkerReport } from './messages.ts';

const report = (message: WorkerReport): unknown => process.send!(message, () => {});

try {
  const { script, url } = JSON.parse(process.argv[2]!) as WorkerOrders;
  const kernel = await loadKernel(script);
  const { server, deadline, stop } = await serve(kernel, { acceptedAt: url }, () => report({ partita: 'stopping' }));
  let isClosed = false;
  // With no port of its own, the server says this as soon as it is told to close.
  server.once('close', () => {
    isClosed = true;
    report({ partita: 'closed' });
  });
  let hasArrived = false;
  process.on('message', (message, handle) => {
    const socket = handle as Socket | undefined;
    if (message === CONNECTION_SENT) {
      if (!hasArrived && !isClosed) {
        report({ partita: 'taken' });
      }
      hasArrived = false;
    } else if (message === CONNECTION && socket !== undefined) {
      hasArrived = true;
      if (isClosed) {
        socket.destroy();
      } else {
        // Said before a byte is read, so that the primary never passes on a connection that has lost some.
        report({ partita: 'taken' });
        server.emit('connection', socket);
      }
    }
  });
  // A terminal and systemd signal every process of the group, and not only the primary.
  process.on('SIGINT', stop).on('SIGTERM', stop);
  report({ partita: 'serving', deadline });
} catch (error) {
  fail(error);
}
