import { makeDisposition, NotFoundHttpError, type Request, Response } from 'partita/http-foundation';
import { type KeptMessage, type Mailbox, MailerError } from 'partita/mailer';
import { escapeHtml } from 'partita/twig';
import { describeMessage, formatAddresses, shortId } from './describeMessage.ts';

/** No script, no form, no origin and no remote content. A link may open a window of its own. */
const SANDBOX = 'allow-popups allow-popups-to-escape-sandbox';
const MAIL_POLICY = `sandbox ${SANDBOX}; default-src 'none'; img-src data:; style-src 'unsafe-inline'`;
const PAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-src 'self'";

const STYLE = `
  body { font: 15px/1.5 system-ui, sans-serif; margin: 0; display: flex; flex-wrap: wrap; color: #1c1e21 }
  nav { flex: 1 1 16rem; background: #f3f4f6; padding: 1rem } main { flex: 4 1 20rem; padding: 1rem; min-width: 0 }
  nav a { display: block; padding: .5rem; color: inherit; text-decoration: none; border-radius: .3rem }
  nav a[aria-current] { background: #dbe4ff } small { display: block; color: #555 }
  h1, h2 { font-size: 1.2rem } th { text-align: left; padding-right: 1rem; vertical-align: top; white-space: nowrap }
  nav, td, pre, h2 { overflow-wrap: anywhere } pre { white-space: pre-wrap }
  iframe { width: 100%; height: 60vh; border: 1px solid #ccc; box-sizing: border-box; margin-top: 1rem }`;

function respond(content: string | Buffer, policy: string, headers: Record<string, string> = {}): Response {
  return new Response(content, 200, {
    'content-security-policy': policy,
    'cache-control': 'no-store',
    'referrer-policy': 'no-referrer',
    'x-content-type-options': 'nosniff',
    ...headers,
  });
}

function detailsOf(message: KeptMessage, url: string): string {
  const rows = describeMessage(message).map(([name, value]) => `<tr><th>${name}<td>${escapeHtml(value)}`);
  const files = message.attachments.map(
    ({ filename }, position) => `<tr><th>File<td><a href="${url}/${position}">${escapeHtml(filename)}</a>`,
  );
  const links = message.links
    .filter((link) => /^https?:\/\//i.test(link))
    .map((link) => `<tr><th>Link<td><a href="${escapeHtml(link)}">${escapeHtml(link)}</a>`);
  const frame = `<iframe title="The HTML of the mail" sandbox="${SANDBOX}" src="${url}/html"></iframe>`;
  return `<h2>${escapeHtml(message.subject)}</h2><table>${[...rows, ...files, ...links].join('')}</table>
    ${message.html === undefined ? '' : frame}<pre>${escapeHtml(message.text)}</pre>`;
}

function page(base: string, messages: readonly KeptMessage[], shown: KeptMessage | undefined): Response {
  const urlOf = (message: KeptMessage): string => escapeHtml(`${base}/${shortId(message)}`);
  const items = messages.toReversed().map(
    (message) => `<a href="${urlOf(message)}"${message === shown ? ' aria-current="true"' : ''}>
      ${escapeHtml(message.subject || '(no subject)')}<small>${escapeHtml(formatAddresses(message.to))}</small></a>`,
  );
  const main = shown === undefined ? '<p>No mail has been sent yet.</p>' : detailsOf(shown, urlOf(shown));
  const html = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Mail</title>
    <meta name="viewport" content="width=device-width, initial-scale=1"><style>${STYLE}</style>
    <nav><h1>Mail</h1>${items.join('')}</nav><main>${main}</main></html>`;
  return respond(html, PAGE_POLICY);
}

function withImages({ html = '', attachments }: KeptMessage): string {
  return html.replace(/cid:([\w.@-]+)/g, (reference, cid: string) => {
    const image = attachments.find((file) => file.cid === cid);
    return image ? `data:${image.contentType.split(';')[0]};base64,${image.content.toString('base64')}` : reference;
  });
}

/** Answers `/_mail`, `/_mail/<id>`, `/_mail/<id>/html` and `/_mail/<id>/<number of an attachment>`. */
export async function showMail(request: Request, mailbox: Mailbox): Promise<Response> {
  const messages = await mailbox.all().catch((cause: unknown) => {
    throw cause instanceof MailerError ? new NotFoundHttpError(cause.message, { cause }) : cause;
  });
  const [id, part] = request.pathInfo.split('/').slice(2).filter(Boolean);
  const message = messages.findLast((each) => id === undefined || shortId(each) === id);
  if (part === undefined && (id === undefined || message !== undefined)) {
    return page(`${request.basePath}/_mail`, messages, message);
  }
  if (message?.html !== undefined && part === 'html') {
    return respond(`${withImages(message)}<base target="_blank">`, MAIL_POLICY);
  }
  const file = message?.attachments[Number(part)];
  if (file === undefined) {
    throw new NotFoundHttpError('That mail is not kept any more, or has no such part.');
  }
  return respond(file.content, MAIL_POLICY, {
    'content-type': file.contentType,
    'content-disposition': makeDisposition('attachment', file.filename.replace(/[/\\]/g, '_')),
  });
}
