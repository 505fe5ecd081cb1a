import type { Message } from '../message/Message.ts';

/** Takes mail to its recipients. */
export interface TransportInterface extends Partial<AsyncDisposable> {
  /** Sends to `message.envelope.to`, and to nobody else. It rejects unless the mail was taken for all of them. */
  send(message: Message): Promise<void>;
}
