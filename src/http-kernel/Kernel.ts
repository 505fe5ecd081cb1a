import { join, resolve } from 'node:path';
import { findFile, loadEnvFiles, type ResourceStamps } from '../config/index.ts';
import { Container, type ContainerBuilder } from '../dependency-injection/index.ts';
import type { Request, Response } from '../http-foundation/index.ts';
import type { MaybePromise } from '../support/index.ts';
import type { CacheWarmers } from './boot/CacheWarmers.ts';
import { type Build, ContainerCache } from './boot/ContainerCache.ts';
import { findProjectDir } from './boot/findProjectDir.ts';
import type { Bundle } from './bundle/Bundle.ts';
import { orderBundles } from './bundle/orderBundles.ts';
import { ResourceLocator } from './bundle/ResourceLocator.ts';
import type { ListenOptions } from './host/bindServer.ts';
import type { ExpressHost, Middleware } from './host/ExpressHost.ts';
import type { RunningServer } from './host/listen.ts';
import type { RequestRunner } from './host/RequestRunner.ts';
import { KernelError } from './KernelError.ts';

export interface KernelOptions {
  /** By default `APP_ENV`, or `dev`. */
  environment?: string | undefined;
  /** By default `APP_DEBUG`, or on in every environment but `prod`. */
  debug?: boolean | undefined;
  /** By default the folder of the nearest package.json. */
  projectDir?: string | undefined;
  /** Where the cache, the logs and data go. By default `APP_VAR_DIR`, or `var` in the project. */
  varDir?: string | undefined;
  /** Variables that win over those of the process and of the `.env` files. */
  env?: Readonly<Record<string, string | undefined>> | undefined;
}

interface Running {
  readonly container: Container;
  readonly resources: ResourceStamps;
  readonly booted: Bundle[];
  /** The build in use, while it is not the cache's current one. */
  unpublished?: Build | undefined;
  serving?: Promise<void> | undefined;
}

/** An application: its bundles, its config and the container that is compiled from them. */
export abstract class Kernel {
  readonly environment: string;
  readonly debug: boolean;
  readonly projectDir: string;
  readonly varDir: string;
  /** The environment variables, with those of the `.env` files. `process.env` is left as it is. */
  readonly env: Readonly<Record<string, string | undefined>>;
  private orderedBundles: readonly Bundle[] = [];
  private readonly servers: RunningServer[] = [];
  private booting: Promise<void> | undefined;
  private running: Running | undefined;

  constructor(options: KernelOptions = {}) {
    this.projectDir = resolve(options.projectDir ?? findProjectDir());
    const variables = { ...process.env, ...options.env };
    const env = loadEnvFiles(this.projectDir, { ...variables, APP_ENV: options.environment ?? variables.APP_ENV });
    if (!/^[\w-]+$/.test(env.APP_ENV)) {
      throw new KernelError(
        'invalid_kernel',
        `"${env.APP_ENV}" cannot be an environment. Use a name such as dev, test or prod.`,
      );
    }
    this.env = env;
    this.environment = env.APP_ENV;
    this.debug =
      options.debug ?? (env.APP_DEBUG ? /^(1|true|on|yes)$/i.test(env.APP_DEBUG) : this.environment !== 'prod');
    this.varDir = resolve(this.projectDir, options.varDir ?? (env.APP_VAR_DIR || 'var'));
  }

  /** The folder behind `App\`. */
  get appDir(): string {
    return join(this.projectDir, 'app');
  }

  get cacheDir(): string {
    return join(this.varDir, 'cache', this.environment);
  }

  get logDir(): string {
    return join(this.varDir, 'logs');
  }

  /** The bundles, each after those that it needs. Empty before boot. */
  get bundles(): readonly Bundle[] {
    return this.orderedBundles;
  }

  get container(): Container {
    if (this.running === undefined) {
      throw new KernelError('invalid_kernel', 'The kernel is not booted. Call "await kernel.boot()" first.');
    }
    return this.running.container;
  }

  /** @internal The files that the booted container was compiled from. */
  get resources(): ResourceStamps | undefined {
    return this.running?.resources;
  }

  abstract registerBundles(): MaybePromise<readonly Bundle[]>;

  /** Loads the config. By default that is `config/config_<environment>.yml` or, without one, `config/config.yml`. */
  async registerContainerConfiguration(container: ContainerBuilder): Promise<void> {
    const candidates = [`config_${this.environment}`, 'config'].flatMap((name) => [
      `config/${name}.yml`,
      `config/${name}.ts`,
    ]);
    candidates.forEach((file) => container.resources.addFile(join(this.projectDir, file)));
    const file = candidates.find((candidate) => findFile(join(this.projectDir, candidate)) !== undefined);
    if (file !== undefined) {
      await container.load(file);
    }
  }

  /** Runs when the container is compiled, after the bundles' `build`: the place for the application's passes. */
  build(_container: ContainerBuilder): MaybePromise<void> {}

  /** The folder behind each start of a class name, besides the bundles'. */
  classRoots(): Record<string, string> {
    return { App: this.appDir };
  }

  /**
   * Loads the container from the cache, compiling it if need be, and boots the bundles. With `cache: false` the
   * cache is neither read nor replaced. Further calls wait for the first.
   */
  boot(options: { cache?: boolean } = {}): Promise<void> {
    this.booting ??= this.start(options.cache ?? true).catch(async (error: unknown) => {
      await this.stop().catch(() => {});
      throw error;
    });
    return this.booting;
  }

  /** Closes its servers, shuts the bundles down and disposes the services. The kernel can boot again afterwards. */
  async shutdown(): Promise<void> {
    await this.booting?.catch(() => {});
    await Promise.all(this.servers.splice(0).map((server) => server.close()));
    await this.stop();
  }

  /** Boots, and serves the application on a server of its own. `shutdown()` closes it. */
  async listen({ port, host, ...rest }: ListenOptions = {}): Promise<RunningServer> {
    const options = { ...rest, port: port ?? (this.env.PORT || undefined), host: host ?? (this.env.HOST || undefined) };
    const server = await (await this.entryPoint<ExpressHost>('http_kernel.host')).listen(options);
    this.servers.push(server);
    return server;
  }

  /** Boots, and gives the application as Express middleware: `app.use('/shop', await kernel.middleware())`. */
  async middleware(): Promise<Middleware> {
    return (await this.entryPoint<ExpressHost>('http_kernel.host')).middleware;
  }

  /** Boots, and answers a request in memory, in a scope of its own. No middleware runs. */
  async handle(request: Request): Promise<Response> {
    return (await this.entryPoint<RequestRunner>('http_kernel.runner')).handle(request);
  }

  /** The file or folder behind `@SomeBundle/path`, or the application's or a child bundle's override of it. */
  locateResource(name: string): string {
    return new ResourceLocator(this.container.getParameter('kernel.bundles'), this.appDir).locate(name);
  }

  /** @internal A builder with all config loaded, ready to compile. The debug commands inspect it. */
  async createContainerBuilder(buildDir = this.cache.newBuildDirectory()): Promise<ContainerBuilder> {
    await this.loadBundles();
    const { createContainerBuilder } = await import('./boot/createContainerBuilder.ts');
    const container = await createContainerBuilder(this, buildDir);
    await this.build(container);
    await this.registerContainerConfiguration(container);
    return container;
  }

  /** Runs every cache warmer on the booted container. */
  async warmUp(): Promise<void> {
    await this.warm(this.container, 'all');
  }

  /** Builds a new cache beside the old one and swaps them in one step. Running processes keep working. */
  async clearCache(options: { warmUp?: boolean } = {}): Promise<void> {
    const build = this.running?.unpublished ?? (await this.compile());
    const container = this.createContainer(build);
    try {
      await this.warm(container, options.warmUp === false ? 'required' : 'all');
      this.cache.publish(build);
    } catch (error) {
      this.cache.discard(build);
      throw error;
    } finally {
      await container.dispose();
    }
    Object.assign(this.running ?? {}, { unpublished: undefined });
    this.cache.prune(build);
  }

  private async entryPoint<T>(id: string): Promise<T> {
    await this.boot();
    if (!this.container.has(id)) {
      throw new KernelError(
        'invalid_kernel',
        'Requests need FrameworkBundle. Add "new FrameworkBundle()" to registerBundles().',
      );
    }
    const running = this.running!;
    running.serving ??= this.prepareServing();
    await running.serving.catch((error: unknown) => {
      running.serving = undefined;
      throw error;
    });
    return this.container.get<T>(id);
  }

  private async prepareServing(): Promise<void> {
    for (const bundle of this.bundles) {
      await bundle.beforeServing(this.container);
    }
    this.container.checkEnvironment();
  }

  private get cache(): ContainerCache {
    return new ContainerCache(this.cacheDir, this.debug);
  }

  private get signature(): string {
    return JSON.stringify([
      import.meta.url,
      this.constructor.name,
      this.projectDir,
      this.varDir,
      this.bundles.map(({ name }) => name),
    ]);
  }

  private async start(usesCache: boolean): Promise<void> {
    await this.loadBundles();
    const cached = usesCache ? this.cache.read(this.signature) : undefined;
    const build = cached ?? (await this.compile());
    const running = {
      container: this.createContainer(build),
      resources: build.resources,
      booted: [] as Bundle[],
      unpublished: cached ? undefined : build,
    };
    this.running = running;
    if (usesCache && cached === undefined) {
      await this.warm(running.container, 'required');
      try {
        this.cache.publish(build);
        running.unpublished = undefined;
      } catch (error) {
        process.emitWarning(`Cannot write the cache, so every start compiles it again: ${(error as Error).message}`);
      }
    }
    for (const bundle of this.bundles) {
      await bundle.boot(running.container);
      running.booted.push(bundle);
    }
  }

  private async stop(): Promise<void> {
    const { running } = this;
    const errors: unknown[] = [];
    const steps = running && [
      ...running.booted
        .splice(0)
        .reverse()
        .map((bundle) => () => bundle.shutdown(running.container)),
      () => running.container.dispose(),
      () => running.unpublished && this.cache.discard(running.unpublished),
    ];
    for (const step of steps ?? []) {
      await Promise.resolve()
        .then(step)
        .catch((error: unknown) => errors.push(error));
    }
    this.running = undefined;
    this.booting = undefined;
    if (errors.length > 0) {
      throw errors[0];
    }
  }

  private async loadBundles(): Promise<void> {
    if (this.orderedBundles.length === 0) {
      this.orderedBundles = orderBundles(await this.registerBundles());
    }
  }

  private async compile(): Promise<Build> {
    const directory = this.cache.newBuildDirectory();
    const builder = await this.createContainerBuilder(directory);
    const plan = await builder.compile();
    return { signature: this.signature, directory, resources: builder.resources.toJSON(), plan };
  }

  private createContainer({ plan }: Build): Container {
    const container = new Container(plan, this.env);
    container.set('kernel', this);
    return container;
  }

  private async warm(container: Container, which: 'all' | 'required'): Promise<void> {
    await (await container.get<CacheWarmers>('kernel.cache_warmers')).warmUp(which);
  }
}
