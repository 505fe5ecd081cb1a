import type { Address, Message } from 'partita/mailer';

export function formatAddresses(addresses: readonly Address[]): string {
  return addresses.map(({ name, address }) => (name === '' ? address : `${name} <${address}>`)).join(', ');
}

/** The start of the id, which names a mail on the page and in the console. */
export function shortId(message: Message): string {
  return message.id.slice(0, 8);
}

/** The headers of a mail, for people. */
export function describeMessage(message: Message): Array<[string, string]> {
  const rows: Array<[string, string]> = [
    ['From', formatAddresses([message.from])],
    ['To', formatAddresses(message.to)],
    ['Cc', formatAddresses(message.cc)],
    ['Bcc', formatAddresses(message.bcc)],
    ['Reply-To', formatAddresses(message.replyTo)],
    ['Envelope', `${message.envelope.from} to ${message.envelope.to.join(', ')}`],
    ['Date', message.date.toUTCString()],
    ...Object.entries(message.headers),
  ];
  return rows.filter(([, value]) => value !== '');
}
