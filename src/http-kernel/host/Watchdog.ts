import type { IncomingMessage } from 'node:http';

/** A request that is waiting for its response to begin. */
export interface Watch {
  readonly message: IncomingMessage;
  readonly expire: () => void;
  ticks: number;
  bytesRead: number;
  previous: Watch | undefined;
  next: Watch | undefined;
}

/** Times requests out. They share one timer and one linked list, which costs far less than a timer for each. */
export class Watchdog {
  private readonly tickLimit: number;
  private newest: Watch | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(readonly seconds: number) {
    this.tickLimit = Math.max(Math.ceil(seconds), 10);
  }

  /** Calls `expire` after the time, at most a tenth or a second late, unless `stop` is called first. */
  start(message: IncomingMessage, expire: () => void): Watch {
    const watch: Watch = { message, expire, ticks: 0, bytesRead: 0, previous: undefined, next: this.newest };
    if (this.newest !== undefined) {
      this.newest.previous = watch;
    }
    this.newest = watch;
    this.timer ??= setInterval(() => this.tick(), (this.seconds * 1000) / this.tickLimit).unref();
    return watch;
  }

  stop(watch: Watch): void {
    const { previous, next } = watch;
    if (previous !== undefined) {
      previous.next = next;
    } else if (this.newest === watch) {
      this.newest = next;
    }
    if (next !== undefined) {
      next.previous = previous;
    }
    watch.previous = watch.next = undefined;
  }

  private tick(): void {
    const expired: Watch[] = [];
    for (let watch = this.newest; watch !== undefined; watch = watch.next) {
      const { complete, socket } = watch.message;
      // An upload that is still arriving is not the application's delay.
      watch.ticks = !complete && socket.bytesRead > watch.bytesRead ? 1 : watch.ticks + 1;
      watch.bytesRead = socket.bytesRead;
      if (watch.ticks > this.tickLimit) {
        expired.push(watch);
      }
    }
    for (const watch of expired) {
      this.stop(watch);
      watch.expire();
    }
    if (this.newest === undefined) {
      clearInterval(this.timer);
      this.timer = undefined;
    }
  }
}
