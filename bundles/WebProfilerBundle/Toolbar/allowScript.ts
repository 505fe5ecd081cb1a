/** The directives that may govern a script element. The first that a policy has does. */
const DIRECTIVES = ['script-src-elem', 'script-src', 'default-src'];

function allowIn(policy: string, nonce: string, url: string): string {
  const directives = policy.split(';').map((directive) => directive.trim().split(/\s+/));
  const governing = DIRECTIVES.map((name) => directives.find(([own]) => own!.toLowerCase() === name)).find(Boolean);
  if (governing === undefined) {
    return policy;
  }
  const [name, ...sources] = governing;
  const has = (pattern: RegExp): boolean => sources.some((source) => pattern.test(source));
  if (has(/^('self'|\*)$/i) && !has(/^'strict-dynamic'$/i)) {
    return policy;
  }
  // The first nonce of a directive would turn its 'unsafe-inline' off, and so break the page.
  const reliesOnInline = has(/^'unsafe-inline'$/i) && !has(/^'(nonce-|sha\d+-|strict-dynamic')/i);
  const added = reliesOnInline ? url.replace(/[;,\s]/g, encodeURIComponent) : `'nonce-${nonce}'`;
  const isFallback = name!.toLowerCase() === 'default-src';
  const widened = [isFallback ? 'script-src' : name, ...sources.filter((source) => !/^'none'$/i.test(source)), added];
  return [...directives.filter((directive) => directive[0] && (isFallback || directive !== governing)), widened]
    .map((directive) => directive.join(' '))
    .join('; ');
}

/** A Content-Security-Policy that also lets one script load. One that does so already is returned as it is. */
export function allowScript(header: string, nonce: string, url: string): string {
  return header
    .split(',')
    .map((policy) => allowIn(policy, nonce, url))
    .join(',');
}
