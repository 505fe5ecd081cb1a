import type { Socket } from 'node:net';
import { join } from 'node:path';
import type { Kernel } from 'partita/http-kernel';
import type { ConsoleScript } from '../consoleScript.ts';
import { ApplicationProcess } from './ApplicationProcess.ts';
import type { Addresses, Preload, Rehearsal } from './messages.ts';

/** Looking between requests has the new process up by the time that the developer is back in the browser. */
const POLL_MILLISECONDS = 500;
/** The spare is made after the first answers, so as not to slow them down. */
const SPARE_DELAY_MILLISECONDS = 250;

interface Turn {
  readonly application: ApplicationProcess;
  /** Counts the boots. */
  readonly number: number;
}

/** Keeps one process running the application as it is on disk, and a spare to take over. */
export class Reloader {
  private readonly processes = new Set<ApplicationProcess>();
  private readonly preloads = new Map<string, Preload>();
  private readonly folders: Set<string>;
  private readonly poller: NodeJS.Timeout;
  private current: Turn;
  private spare: ApplicationProcess | undefined;
  private rehearsal: Rehearsal | undefined;
  private isClosed = false;

  constructor(
    private readonly script: ConsoleScript,
    private readonly project: Pick<Kernel, 'projectDir' | 'appDir'>,
    private readonly onReload: () => void,
  ) {
    this.folders = new Set([project.appDir, join(project.projectDir, 'config')]);
    this.current = this.boot(1);
    this.poller = setInterval(() => this.reloadIfChanged() || this.spare?.preload(), POLL_MILLISECONDS);
  }

  /** Settles when the first process has started or failed. */
  get started(): Promise<unknown> {
    return this.current.application.started;
  }

  /** A connection to a process that is no older than the sources are now; undefined if none can be started. */
  async connect(addresses: Addresses): Promise<Socket | undefined> {
    const arrival = this.current.number;
    while (!this.isClosed) {
      const turn = this.current;
      const { application } = turn;
      const started = await application.started;
      const isNew = turn.number > arrival;
      if (turn !== this.current) {
        continue;
      }
      // A failed boot is tried again for each request, since its cause may not be a file.
      if (!isNew && (application.isGone || started?.hasFailed)) {
        this.replace();
      } else if (isNew || !this.reloadIfChanged()) {
        const socket = await application.connect(addresses);
        if (socket !== undefined || (isNew && turn === this.current)) {
          return socket;
        }
      }
    }
    return undefined;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.poller);
    await Promise.all([...this.processes].map((application) => application.retire()));
  }

  private reloadIfChanged(): boolean {
    const hasChanged = this.current.application.sources.haveChanged();
    if (hasChanged) {
      this.onReload();
      this.replace();
    }
    return hasChanged;
  }

  private replace(): void {
    const { application, number } = this.current;
    this.current = this.boot(number + 1);
    void application.retire();
  }

  private boot(number: number): Turn {
    const application = this.takeSpare() ?? this.spawn();
    application.sources.addEnvironment(this.project.projectDir);
    this.folders.forEach((folder) => application.sources.addFolder(folder));
    application.send({ type: 'boot', script: this.script });
    void application.started.then((started) => {
      started?.folders.forEach((folder) => this.folders.add(folder));
      this.rehearsal = started?.rehearsal ?? this.rehearsal;
      setTimeout(() => this.makeSpare(number), SPARE_DELAY_MILLISECONDS).unref();
    });
    return { application, number };
  }

  private makeSpare(number: number): void {
    if (!this.isClosed && number === this.current.number) {
      this.spare = this.spawn();
      this.spare.preload();
      if (this.rehearsal !== undefined) {
        this.spare.send({ type: 'rehearse', rehearsal: this.rehearsal });
      }
    }
  }

  private takeSpare(): ApplicationProcess | undefined {
    const { spare } = this;
    this.spare = undefined;
    if (spare !== undefined && (spare.isGone || spare.sources.haveChanged())) {
      void spare.retire();
      return undefined;
    }
    return spare;
  }

  private spawn(): ApplicationProcess {
    const application = new ApplicationProcess(this.preloads);
    application.sources.addPackages(this.project.projectDir);
    this.processes.add(application);
    void application.exited.then(() => this.processes.delete(application));
    return application;
  }
}
