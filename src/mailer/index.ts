export { MailFailedEvent, MailSendingEvent, MailSentEvent } from './events.ts';
export { Mailbox, type MailCriteria, type KeptMessage } from './Mailbox.ts';
export { Mailer, type MailerOptions } from './Mailer.ts';
export { MailerError, type MailerErrorCode } from './MailerError.ts';
export type { Address, AddressLike } from './message/Address.ts';
export type { Attachment, Email } from './message/Email.ts';
export type { Message, MessageAttachment } from './message/Message.ts';
/** @internal */
export { parseAddress } from './message/Address.ts';
/** @internal */
export { createTransport } from './transports/createTransport.ts';
export type { TransportInterface } from './transports/TransportInterface.ts';
