import { randomUUID } from 'node:crypto';
import type { Environment } from '../../twig/index.ts';
import { invalidEmail } from '../MailerError.ts';
import type { Attachment, Email } from './Email.ts';

export interface Rendered {
  subject?: string | undefined;
  text?: string | undefined;
  html?: string | undefined;
  attachments?: Attachment[];
}

const CHARACTERS: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#039': "'" };

/** Undoes Twig's escaping, for the blocks of an HTML template that are not HTML. */
function unescape(text: string): string {
  return text.replace(/&(amp|lt|gt|quot|#039);/g, (_, name: string) => CHARACTERS[name]!);
}

async function renderBlocks(twig: Environment, name: string, context: object): Promise<Rendered> {
  const template = twig.load(name);
  const blocks = await template.getBlocks(context);
  const isText = name.endsWith('.txt.twig');
  if (!blocks.has('text') && !blocks.has('html')) {
    throw invalidEmail(
      `The mail template ${name} has no block "text" or "html". Add one, or give it as "${isText ? 'text' : 'html'}Template".`,
    );
  }
  if (isText && blocks.has('html')) {
    throw invalidEmail(`Nothing is escaped in ${name}, so it cannot have the block "html". Name it .html.twig.`);
  }
  const rendered: Rendered = {};
  for (const part of ['subject', 'text', 'html'] as const) {
    if (blocks.has(part)) {
      const output = (await template.renderBlock(part, context)).trim();
      rendered[part] = isText || part === 'html' ? output : unescape(output);
    }
  }
  return rendered;
}

/** What the templates of a mail give, with the files that they embed through `mail.image()`. */
export async function renderTemplates(twig: Environment, email: Email): Promise<Rendered> {
  const { template, textTemplate, htmlTemplate } = email;
  if (htmlTemplate?.endsWith('.txt.twig')) {
    throw invalidEmail(
      `Nothing is escaped in ${htmlTemplate}, so it cannot be the "htmlTemplate". Name it .html.twig.`,
    );
  }
  const images = new Map<string, string>();
  const image = (path: string): string => {
    images.set(path, images.get(path) ?? `${randomUUID()}@image`);
    return `cid:${images.get(path)}`;
  };
  const context = { mail: { image }, ...email.context };
  const rendered = template === undefined ? {} : await renderBlocks(twig, template, context);
  if (textTemplate !== undefined) {
    const text = await twig.render(textTemplate, context);
    rendered.text = textTemplate.endsWith('.txt.twig') ? text : unescape(text);
  }
  if (htmlTemplate !== undefined) {
    rendered.html = await twig.render(htmlTemplate, context);
  }
  return { ...rendered, attachments: [...images].map(([path, cid]) => ({ path, cid })) };
}
