import type { CommandResult } from '../../console/index.ts';
import type { Mailbox, MailCriteria } from '../../mailer/index.ts';
import { Client } from '../client/Client.ts';
import { TestApplication } from '../TestApplication.ts';
import { fits, refuse, show, type Verdict, verdict } from './verdict.ts';

export const applicationMatchers = {
  toHaveCookie(received: unknown, name: string, value?: string | RegExp): Verdict {
    const { cookies } = received instanceof Client ? received : refuse(received, 'a client');
    const actual = cookies.get(name);
    const pass = actual !== undefined && (value === undefined || fits(actual, value));
    const finding = actual === undefined ? `the cookies are ${show(cookies.names)}` : `it is ${show(actual)}`;
    return verdict(pass, `a cookie ${show(name)}${value === undefined ? '' : ` of ${show(value)}`}`, finding);
  },

  toHaveExitCode(received: unknown, code: number): Verdict {
    const { exitCode, stdout, stderr } = Object(received) as CommandResult;
    if (typeof exitCode !== 'number') {
      refuse(received, 'the result of runCommand()');
    }
    return verdict(exitCode === code, `the exit code ${code}`, `it is ${exitCode}`, `${stdout}${stderr}`);
  },

  async toHaveSentMail(received: unknown, criteria: MailCriteria = {}, count?: number): Promise<Verdict> {
    if (!(received instanceof TestApplication || received instanceof Client)) {
      refuse(received, 'the application or a client');
    }
    const mailbox = await (await received.boot()).container.get<Mailbox>('mailer.mailbox');
    const { length } = await mailbox.all(criteria);
    const sent = (await mailbox.all()).map(
      ({ subject, envelope }) => `Sent ${show(subject)} to ${envelope.to.join(', ')}`,
    );
    const like = Object.keys(criteria).length > 0 ? ` like ${show(criteria)}` : '';
    const expectation = `${count === undefined ? 'a mail' : `${count} of the mails to be`}${like || (count === undefined ? '' : ' sent')}`;
    const pass = count === undefined ? length > 0 : length === count;
    return verdict(pass, expectation, `found ${length}`, sent.join('\n') || 'Nothing was sent.');
  },
};
