import stringWidth from 'string-width';
import type { Channel } from './Channel.ts';

/** The last line of a terminal, which is drawn over again and again, and gives way to any other output. */
export class StatusLine {
  private isShown = false;

  constructor(private readonly channel: Channel) {}

  /** Shows as much as fits: a line that wraps could not be erased. */
  show(text: string): void {
    const columns = this.channel.stream.columns || 80;
    let fitted = '';
    for (const character of text) {
      if (stringWidth(fitted + character) >= columns) {
        break;
      }
      fitted += character;
    }
    this.channel.write(fitted);
    this.isShown = true;
  }

  erase(): void {
    if (this.isShown) {
      this.isShown = false;
      this.channel.write('\r\x1b[2K');
    }
  }
}
