import type { Output } from './Output.ts';
import type { StatusLine } from './StatusLine.ts';
import { escapeControls } from './style.ts';

const WIDTH = 24;
const REDRAW_MILLISECONDS = 80;
const LOG_MILLISECONDS = 5000;

function formatDuration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}

/** Shows progress in one line of a terminal, and elsewhere in a line for each tenth of the work. */
export class ProgressBar {
  private steps = 0;
  private message = '';
  private finished = false;
  private drawn = { at: 0, steps: -1, tenth: 0 };
  private readonly startedAt = performance.now();

  /** @internal */
  constructor(
    private readonly output: Output,
    private readonly line: StatusLine | undefined,
    readonly total: number | undefined,
  ) {
    this.draw();
  }

  get current(): number {
    return this.steps;
  }

  /** Counts steps as done. The message stands beside the bar until another is given. */
  advance(steps = 1, message = this.message): void {
    this.steps += steps;
    this.message = message;
    if (!this.finished && this.isDue()) {
      this.draw();
    }
  }

  /** Draws the last state and ends the line. A bar that is still open when its command ends is finished then. */
  finish(): void {
    if (this.finished) {
      return;
    }
    this.finished = true;
    if (this.line !== undefined || this.drawn.steps !== this.steps) {
      this.draw();
    }
  }

  private get share(): number {
    return this.total === undefined ? 0 : this.total <= 0 ? 1 : Math.max(0, Math.min(1, this.steps / this.total));
  }

  private isDue(): boolean {
    const waited = performance.now() - this.drawn.at;
    if (this.line !== undefined) {
      return waited >= REDRAW_MILLISECONDS || this.steps === this.total;
    }
    return this.total === undefined ? waited >= LOG_MILLISECONDS : Math.floor(this.share * 10) > this.drawn.tenth;
  }

  private draw(): void {
    this.drawn = { at: performance.now(), steps: this.steps, tenth: Math.floor(this.share * 10) };
    const text = `${this.describe()} ${this.message.replace(/\s+/g, ' ')}`.trimEnd();
    if (this.line === undefined || this.finished) {
      this.output.writeln(text);
    } else {
      this.line.show(escapeControls(text));
    }
  }

  private describe(): string {
    const { share, steps, total } = this;
    const elapsed = performance.now() - this.startedAt;
    if (total === undefined) {
      return `${steps} done ${formatDuration(elapsed)}`;
    }
    const bar = '='.repeat(Math.floor(share * WIDTH)).padEnd(WIDTH, '-');
    const percent = String(Math.floor(share * 100)).padStart(3);
    const left = elapsed > 2000 && share > 0 && share < 1 ? ` ${formatDuration(elapsed / share - elapsed)} left` : '';
    return `${String(steps).padStart(String(total).length)}/${total} [${bar}] ${percent}%${left}`;
  }
}
