import type { Kernel } from '../http-kernel/index.ts';
import type { Connection, EntityManager } from '../orm/index.ts';

/** The application's connections. None of them is opened here. */
export function connectionsOf({ container }: Kernel): Promise<Connection[]> {
  const name = 'doctrine.connections';
  const ids = container.hasParameter(name) ? container.getParameter<Record<string, string>>(name) : {};
  return Promise.all(Object.values(ids).map((id) => container.get<Connection>(id)));
}

/** What the ORM has cached may tell of rows that are gone now. */
async function forgetRows({ container }: Kernel): Promise<void> {
  const { managers } = await container.get<{ managers: Record<string, EntityManager> }>('doctrine');
  for (const manager of Object.values(managers)) {
    await manager.cache.evictAll();
    await manager.resultCache.clear();
  }
}

/** Keeps all that is written from now on uncommitted, and returns the function that undoes it. */
export async function isolateDatabases(kernel: Kernel): Promise<() => Promise<void>> {
  const connections = await connectionsOf(kernel);
  if (connections.length === 0) {
    return async () => {};
  }
  const { Sandbox } = await import('../orm/index.ts');
  const sandboxes = connections.map((connection) => new Sandbox(connection));
  return async () => {
    if ((await Promise.all(sandboxes.map((sandbox) => sandbox.rollBack()))).includes(true)) {
      await forgetRows(kernel);
    }
  };
}
