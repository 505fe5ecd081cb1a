import type { Runtime } from 'node:inspector';
import { fileURLToPath } from 'node:url';
import type { Class } from './ClassReference.ts';

const PROBE = '__partitaLocatedClass';
const located = new WeakMap<Class, string | undefined>();
const scriptUrls = new Map<string, string>();

/**
 * The file that defines a class. Only V8 knows, so this asks it through an in-process inspector session, which
 * opens no port. It runs while compiling, never in a warm boot.
 */
export function locateClass(target: Class): string | undefined {
  if (!located.has(target)) {
    const url = askEngine(target);
    located.set(target, url?.startsWith('file:') ? fileURLToPath(url) : url || undefined);
  }
  return located.get(target);
}

function askEngine(target: Class): string | undefined {
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  session.connect();
  Reflect.set(globalThis, PROBE, target);
  try {
    // A session on its own thread answers before `post` returns.
    let scriptId = '';
    session.post('Runtime.evaluate', { expression: `globalThis.${PROBE}` }, (_error, { result }) => {
      session.post('Runtime.getProperties', { objectId: result.objectId!, ownProperties: true }, (_error, found) => {
        const place = found.internalProperties?.find(({ name }) => name === '[[FunctionLocation]]');
        scriptId = (place?.value as Runtime.RemoteObject | undefined)?.value?.scriptId ?? '';
      });
    });
    if (!scriptUrls.has(scriptId)) {
      session.on('Debugger.scriptParsed', ({ params }) => scriptUrls.set(params.scriptId, params.url));
      session.post('Debugger.enable');
    }
    return scriptUrls.get(scriptId);
  } finally {
    Reflect.deleteProperty(globalThis, PROBE);
    session.disconnect();
  }
}
