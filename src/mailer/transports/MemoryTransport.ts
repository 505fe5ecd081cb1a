import type { Message } from '../message/Message.ts';
import type { TransportInterface } from './TransportInterface.ts';

/** Keeps the newest mails in this process. */
export class MemoryTransport implements TransportInterface {
  private messages: Message[] = [];

  constructor(private readonly keep: number) {}

  async send(message: Message): Promise<void> {
    this.messages = [...this.messages, message].slice(-this.keep);
  }

  async read(): Promise<Message[]> {
    return this.messages;
  }

  async clear(): Promise<void> {
    this.messages = [];
  }
}
