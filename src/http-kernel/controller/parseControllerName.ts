import type { ResourceLocator } from '../bundle/ResourceLocator.ts';
import { KernelError } from '../KernelError.ts';

/** The services and methods that a controller's name can mean, the winning one of each first. */
export interface ControllerName {
  readonly ids: readonly string[];
  readonly methods: readonly string[];
}

/** Reads `Class::method`, `service::method`, `Bundle:Controller:action` or a bare id. Child bundles come first. */
export function parseControllerName(name: string, bundles: ResourceLocator): ControllerName {
  const short = /^(\w+):([\w\\/]+):(\w+)$/.exec(name);
  if (short === null && !/^[^:]+(::\w+)?$/.test(name)) {
    const forms = 'App\\Controller\\PostController::show, some.service::show or BlogBundle:Post:show';
    throw new KernelError('invalid_controller', `"${name}" is not the name of a controller. Write ${forms}.`);
  }
  const root = short && (short[1] === 'App' ? 'App' : bundles.getBundle(short[1]!).name);
  const [id = '', method = 'invoke'] = short
    ? [`${root}\\Controller\\${short[2]!.replaceAll('/', '\\').replace(/(Controller)?$/, 'Controller')}`, short[3]]
    : name.split('::');
  const owner = bundles.bundles.find((bundle) => id.startsWith(`${bundle.name}\\`));
  const bare = method.replace(/(?<=.)Action$/, '');
  return {
    ids:
      owner === undefined
        ? [id]
        : bundles.lineage(owner.name).map((bundle) => bundle.name + id.slice(owner.name.length)),
    methods: [...new Set([method, `${bare}Action`, bare])],
  };
}
