// @ts-nocheck -- It runs in the browser, and the project has no DOM types. The server passes in STYLE.
// It sets no HTML and adds no style element, so that it works under a strict Content-Security-Policy.

const MAX_CALLS = 50;
const CLOSED = 'partita-toolbar-closed';
const ICONS = {
  calls: 'M8 20V5L4 9M16 4v15l4-4',
  close: 'M6 6l12 12M18 6 6 18',
  open: 'M5 10v4M9.7 5v14M14.3 8v9M19 11v2',
};
const KEY = Symbol.for('partita.toolbar');

const profile = JSON.parse(document.currentScript.dataset.profile);
const calls = [];
const bar = element('nav', { ariaLabel: 'Profiler' });
const host = document.createElement('partita-toolbar');

function element(name, properties, ...children) {
  const node = Object.assign(document.createElement(name), properties);
  node.append(...children.filter(Boolean));
  return node;
}

function icon(outline) {
  const [svg, path] = ['svg', 'path'].map((name) => document.createElementNS('http://www.w3.org/2000/svg', name));
  svg.setAttribute('viewBox', '0 0 24 24');
  path.setAttribute('d', outline);
  svg.append(path);
  return svg;
}

function item({ label, tone, href }, content, rows) {
  const table = element('table', {}, element('caption', {}, label), ...rows);
  const link = element('a', { href, title: label }, ...content);
  return element('div', { className: `item ${tone ?? ''}` }, link, element('div', { className: 'details' }, table));
}

function panelItem({ name, label, icon: outline, value, unit, tone, details = {} }) {
  const { root, token, status, route } = profile;
  const href = `${root}/${token}?panel=${name}`;
  const rows = Object.entries(details).map(([key, text]) =>
    element('tr', {}, element('th', {}, key), element('td', {}, String(text))),
  );
  if (name === 'request') {
    const statusTone = status >= 400 ? 'error' : status >= 300 ? 'warning' : undefined;
    return item(
      { label, href, tone: statusTone },
      [element('span', { className: 'status' }, String(status)), route],
      rows,
    );
  }
  return item(
    { label, href, tone },
    [icon(outline), String(value), unit && element('span', { className: 'unit' }, unit)],
    rows,
  );
}

function callsItem() {
  const rows = calls
    .slice(-MAX_CALLS)
    .toReversed()
    .map(({ method, url, status, time, token, hasFailed }) => {
      const target = token ? element('a', { href: `${profile.root}/${encodeURIComponent(token)}` }, url) : url;
      const cells = [method, target, String(status ?? '…'), time === undefined ? '' : `${time} ms`];
      return element(
        'tr',
        { className: hasFailed ? 'error' : '' },
        ...cells.map((cell) => element(cell === target ? 'td' : 'th', {}, cell)),
      );
    });
  const tone = calls.some(({ hasFailed }) => hasFailed) ? 'error' : undefined;
  return item(
    { label: 'Requests of this page', tone, href: profile.root },
    [icon(ICONS.calls), String(calls.length)],
    rows,
  );
}

function draw() {
  const isClosed = bar.classList.contains('closed');
  const toggle = element(
    'button',
    { type: 'button', title: isClosed ? 'Show the toolbar' : 'Hide the toolbar' },
    icon(isClosed ? ICONS.open : ICONS.close),
  );
  toggle.addEventListener('click', () => {
    bar.classList.toggle('closed');
    withStorage((storage) => storage.setItem(CLOSED, isClosed ? '' : 'yes'));
    draw();
  });
  bar.replaceChildren(...profile.items.map(panelItem), ...(calls.length > 0 ? [callsItem()] : []), toggle);
}

function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Lists a call, and gives the function that notes its end. */
function track(method, address) {
  const start = performance.now();
  const call = { method: String(method).toUpperCase(), url: String(address).replace(location.origin, '') };
  calls.push(call);
  draw();
  return (status, token) => {
    Object.assign(call, { status, token, time: Math.round(performance.now() - start), hasFailed: !(status < 400) });
    draw();
  };
}

function watchCalls() {
  const { fetch } = window;
  window.fetch = (input, options) => {
    const end = track(options?.method ?? input?.method ?? 'GET', input?.url ?? input);
    return fetch(input, options).then(
      (response) => {
        end(response.status, response.headers.get('x-debug-token'));
        return response;
      },
      (error) => {
        end('failed');
        throw error;
      },
    );
  };

  const { open, send } = XMLHttpRequest.prototype;
  const targets = new WeakMap();
  XMLHttpRequest.prototype.open = function (...values) {
    targets.set(this, values);
    return open.apply(this, values);
  };
  XMLHttpRequest.prototype.send = function (...values) {
    const end = track(...(targets.get(this) ?? ['GET', '']));
    // Asking for a header that another origin does not expose would log an error.
    const token = () => /^x-debug-token: (\S+)/m.exec(this.getAllResponseHeaders())?.[1];
    this.addEventListener('loadend', () => end(this.status || 'failed', token()), { once: true });
    return send.apply(this, values);
  };
}

function show(latest) {
  Object.assign(profile, latest);
  draw();
  // Beside the body, so that neither the page's selectors nor a script that replaces the body meet it.
  const attach = () => document.documentElement.append(host);
  if (document.readyState === 'loading') {
    document.addEventListener('DOMContentLoaded', attach);
  } else {
    attach();
  }
}

// A library that swaps pages in place runs this script again for each.
if (window[KEY] === undefined) {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLE);
  const shadow = host.attachShadow({ mode: 'open' });
  shadow.adoptedStyleSheets = [sheet];
  shadow.append(bar);
  bar.classList.toggle('closed', Boolean(withStorage((storage) => storage.getItem(CLOSED))));
  watchCalls();
  window[KEY] = show;
}
window[KEY](profile);
