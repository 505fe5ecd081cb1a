import type { Problem } from './Problem.ts';

const STYLE = `
:root { color-scheme: light dark; --muted: light-dark(#5d6470, #9aa3b2); }
body { font: 1rem/1.55 system-ui, sans-serif; max-width: 60rem; margin: 0 auto; padding: 3rem 1.25rem; overflow-wrap: anywhere; }
h1 { font-size: 1.6rem; margin: 0 0 .5rem; }
p { color: var(--muted); }`;

export function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A whole page, with the status as its heading. */
export function page({ status, title }: Problem, body: string, style = ''): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${status} ${escape(title)}</title>
<style>${STYLE}${style}</style>
</head>
<body>
<h1>${status} ${escape(title)}</h1>
${body}
</body>
</html>
`;
}

/** The page for visitors. */
export function publicPage(problem: Problem): string {
  const general = problem.status >= 500 ? 'Something went wrong on our side. Please try again later.' : '';
  return page(
    problem,
    `<p>${escape(problem.status === 404 ? 'There is no page at this address.' : (problem.detail ?? general))}</p>`,
  );
}
