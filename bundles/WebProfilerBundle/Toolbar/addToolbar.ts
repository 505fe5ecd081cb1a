import type { Request, Response } from 'partita/http-foundation';
import { type DataCollectorInterface, html, type Profile } from 'partita/profiler';
import { describePanels } from '../Pages/describePanels.ts';
import { rootOf } from '../Pages/renderDocument.ts';
import { allowScript } from './allowScript.ts';

const GAP = String.raw`(?:\s|<!--(?:(?!-->)[^])*-->)*`;
const ATTRIBUTES = String.raw`(?:\s(?:[^>"']|"[^"]*"|'[^']*')*)?`;
/** All that may stand before the content of a whole page's head. A fragment has neither a doctype nor `<html>`. */
const PAGE_START = new RegExp(
  `^${GAP}(?=<!doctype html|<html[\\s>])(?:<!doctype[^>]*>${GAP})?(?:<html${ATTRIBUTES}>${GAP})?(?:<head${ATTRIBUTES}>)?`,
  'i',
);
const LONGEST_START = 16_384;
const POLICY_HEADERS = ['content-security-policy', 'content-security-policy-report-only'];

/** Whether a browser would show the response as a page of its own. */
export function isNavigation(request: Request): boolean {
  return !request.isXmlHttpRequest && request.headers.get('sec-fetch-dest', 'document') === 'document';
}

function isPage({ headers, isStreamed, isRedirect, status }: Response): boolean {
  const isHtml = /^text\/html/i.test(headers.get('content-type') ?? '');
  const isDownload = /^attachment/i.test(headers.get('content-disposition') ?? '');
  return isHtml && !isStreamed && !isRedirect && status !== 206 && !isDownload && !headers.has('content-encoding');
}

/** Puts the toolbar's script first in the head of a whole HTML page, where it sees all of the page's requests. */
export function addToolbar(
  response: Response,
  request: Request,
  profile: Profile,
  collectors: readonly DataCollectorInterface[],
): void {
  const { content, headers } = response;
  if (!isNavigation(request) || !isPage(response)) {
    return;
  }
  const text = typeof content === 'string' ? content : Buffer.from(content).toString('latin1');
  const position = PAGE_START.exec(text.slice(0, LONGEST_START))?.[0].length;
  if (position === undefined) {
    return;
  }
  const root = rootOf(request);
  const source = `${root}/toolbar.js`;
  const nonce = crypto.randomUUID().replaceAll('-', '');
  for (const name of POLICY_HEADERS) {
    // Middleware such as helmet has put its policy on Node's response.
    const policy = headers.get(name) ?? request.exchange.response?.getHeader(name)?.toString();
    if (policy !== undefined) {
      headers.set(name, allowScript(policy, nonce, `${URL.parse(profile.url)?.origin ?? ''}${source}`));
    }
  }
  const items = describePanels(profile, collectors).flatMap(({ name, label, icon, summary }) =>
    summary === undefined || summary.inToolbar === false ? [] : [{ name, label, icon, ...summary }],
  );
  const { token, status, route } = profile;
  // ASCII, so that it fits a page in any encoding.
  const data = JSON.stringify({ root, token, status, route, items }).replace(
    /[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const tag = html`<script src="${source}" nonce="${nonce}" data-profile="${data}"></script>`.toString();
  const page = text.slice(0, position) + tag + text.slice(position);
  response.content = typeof content === 'string' ? page : Buffer.from(page, 'latin1');
  headers.remove('content-length');
}
