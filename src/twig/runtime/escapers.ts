function hex(character: string, digits: number): string {
  return character.codePointAt(0)!.toString(16).toUpperCase().padStart(digits, '0');
}

const HTML_SPECIAL = /[&<>"']/;
const ENTITIES: Readonly<Record<string, string>> = { '"': '&quot;', '&': '&amp;', '<': '&lt;', '>': '&gt;' };
const JS_ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\\\',
  '/': '\\/',
  '\b': '\\b',
  '\f': '\\f',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

function entityOf(code: number): string | undefined {
  switch (code) {
    case 34:
      return '&quot;';
    case 38:
      return '&amp;';
    case 39:
      return '&#039;';
    case 60:
      return '&lt;';
    case 62:
      return '&gt;';
    default:
      return undefined;
  }
}

export function escapeHtml(text: string): string {
  if (!HTML_SPECIAL.test(text)) {
    return text;
  }
  let result = '';
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const entity = entityOf(text.charCodeAt(index));
    if (entity !== undefined) {
      result += text.slice(copied, index) + entity;
      copied = index + 1;
    }
  }
  return result + text.slice(copied);
}

function escapeAttributeCharacter(character: string): string {
  const code = character.codePointAt(0)!;
  if ((code < 32 && !'\t\n\r'.includes(character)) || code === 127) {
    return '&#xFFFD;';
  }
  return ENTITIES[character] ?? `&#x${hex(character, code < 128 ? 2 : 4)};`;
}

export function escapeUrl(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replaceAll(/[!'()*]/g, (character) => `%${hex(character, 2)}`);
}

export const ESCAPERS: Readonly<Record<string, (text: string) => string>> = {
  html: escapeHtml,
  html_attr: (text) => text.replaceAll(/[^\w,.-]/gu, escapeAttributeCharacter),
  js: (text) => text.replaceAll(/[^\w,.]/g, (character) => JS_ESCAPES[character] ?? `\\u${hex(character, 4)}`),
  css: (text) => text.replaceAll(/[^a-zA-Z\d]/gu, (character) => `\\${hex(character, 1)} `),
  url: escapeUrl,
};

/** The strategy for a template: none for `.txt.twig`, `js` and `css` for those types, otherwise `html`. */
export function strategyForName(name: string): string | false {
  const type = /\.(\w+)$/.exec(name.replace(/\.twig$/, ''))?.[1];
  if (type === 'txt') {
    return false;
  }
  return type === 'js' || type === 'css' ? type : 'html';
}
