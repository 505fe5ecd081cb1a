export { MailFailedEvent, MailSendingEvent, MailSentEvent } from './events.ts';
export { Mailbox } from './Mailbox.ts';
export { Mailer } from './Mailer.ts';
export { MailerError } from './MailerError.ts';
export type { Email } from './message/Email.ts';
export type { Message } from './message/Message.ts';
export type { TransportInterface } from './transports/TransportInterface.ts';

/** @internal */
export type { MailCriteria, KeptMessage } from './Mailbox.ts';
/** @internal */
export type { Address } from './message/Address.ts';
/** @internal */
export { parseAddress } from './message/Address.ts';
/** @internal */
export { createTransport } from './transports/createTransport.ts';
