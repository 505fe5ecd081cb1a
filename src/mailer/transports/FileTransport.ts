import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { writeFileAtomically } from '../../support/index.ts';
import type { Message, MessageAttachment } from '../message/Message.ts';
import type { TransportInterface } from './TransportInterface.ts';

const VERSION = 1;
const FILE_NAME = /^\d{13}-\d{6}-[\da-f-]{36}\.json$/;

interface Stored extends Omit<Message, 'date' | 'attachments'> {
  readonly version: number;
  readonly date: string;
  readonly attachments: ReadonlyArray<Omit<MessageAttachment, 'content'> & { content: string }>;
}

/** Keeps the newest mails in a folder, which the server and the console share. */
export class FileTransport implements TransportInterface {
  private sequence = 0;

  constructor(
    private readonly directory: string,
    private readonly keep: number,
  ) {}

  async send(message: Message): Promise<void> {
    const position = String(this.sequence++ % 1e6).padStart(6, '0');
    const name = `${message.date.getTime()}-${position}-${message.id.split('@')[0]}.json`;
    const attachments = message.attachments.map((file) => ({ ...file, content: file.content.toString('base64') }));
    // Mail holds links that reset passwords.
    await mkdir(this.directory, { recursive: true, mode: 0o700 });
    writeFileAtomically(join(this.directory, name), JSON.stringify({ version: VERSION, ...message, attachments }));
    await this.remove((await this.files()).slice(0, -this.keep));
  }

  async read(): Promise<Message[]> {
    return (await Promise.all((await this.files()).map((file) => this.readOne(file)))).flat();
  }

  async clear(): Promise<void> {
    await this.remove(await this.files());
  }

  private async readOne(file: string): Promise<Message[]> {
    const text = await readFile(file, 'utf8').catch(unlessMissing);
    if (text === undefined) {
      return [];
    }
    const { version: _version, ...stored } = JSON.parse(text) as Stored;
    const attachments = stored.attachments.map((each) => ({ ...each, content: Buffer.from(each.content, 'base64') }));
    return [{ ...stored, date: new Date(stored.date), attachments }];
  }

  private async files(): Promise<string[]> {
    const names = (await readdir(this.directory).catch(unlessMissing)) ?? [];
    return names
      .filter((name) => FILE_NAME.test(name))
      .sort()
      .map((name) => join(this.directory, name));
  }

  private async remove(files: string[]): Promise<void> {
    await Promise.all(files.map((file) => rm(file, { force: true })));
  }
}

function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') {
    throw error;
  }
}
