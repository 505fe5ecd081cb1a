import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';

/** A real SMTP server on loopback. It refuses recipients that start with "nobody", and `hold()` delays its answers. */
export async function startSmtpServer(options = {}) {
  const received = [];
  const logins = [];
  let gate = Promise.resolve();
  const server = new SMTPServer({
    disableReverseLookup: true,
    closeTimeout: 10,
    onAuth({ username, password }, session, done) {
      logins.push({ username, secure: session.secure });
      done(password === 'p@ss/word' ? null : new Error('Wrong password'), { user: username });
    },
    onRcptTo: ({ address }, _session, done) => done(address.startsWith('nobody') ? new Error('No such user') : null),
    async onData(stream, { envelope, secure, user, hostNameAppearsAs }, done) {
      const mail = await simpleParser(stream, { keepCidLinks: true });
      await gate;
      const to = envelope.rcptTo.map(({ address }) => address);
      received.push({ mail, from: envelope.mailFrom.address, to, secure, user, greeting: hostNameAppearsAs });
      done();
    },
    ...options,
  });
  server.on('error', () => {});
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  return {
    address: `127.0.0.1:${server.server.address().port}`,
    received,
    logins,
    hold() {
      const { promise, resolve } = Promise.withResolvers();
      gate = promise;
      return resolve;
    },
  };
}

export const PLAIN = { authOptional: true, disabledCommands: ['STARTTLS'] };
