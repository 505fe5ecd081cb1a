/** Splits a header at a separator, except inside quoted strings. Parts are trimmed, and empty ones left out. */
export function splitHeader(header: string, separator: ',' | ';'): string[] {
  const parts: string[] = [];
  let start = 0;
  let isQuoted = false;
  for (let index = 0; index < header.length; index++) {
    const character = header[index];
    if (character === '"') {
      isQuoted = !isQuoted;
    } else if (isQuoted && character === '\\') {
      index++;
    } else if (!isQuoted && character === separator) {
      parts.push(header.slice(start, index).trim());
      start = index + 1;
    }
  }
  parts.push(header.slice(start).trim());
  return parts.filter((part) => part !== '');
}

/** Reads `name=value` parts, by lower-case name. A bare name has the value `true`. */
export function parseParameters(parts: readonly string[]): Map<string, string | true> {
  const parameters = new Map<string, string | true>();
  for (const part of parts) {
    const equals = part.indexOf('=');
    const name = (equals < 0 ? part : part.slice(0, equals)).trim().toLowerCase();
    parameters.set(name, equals < 0 || unquote(part.slice(equals + 1).trim()));
  }
  return parameters;
}

function unquote(value: string): string {
  return value.replace(/\\(.)|"/g, '$1');
}

/** Writes the value of a parameter, in quotes where it needs them. */
export function quote(value: string): string {
  return /^[\w!#$%&'*.^`|~-]+$/.test(value) ? value : `"${value.replace(/["\\]/g, '\\$&')}"`;
}

/** Percent-encodes all but the unreserved characters of RFC 3986. */
export function percentEncode(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replace(
    /[!'()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** The media type of a `Content-Type`, in lower case and without parameters. */
export function mediaTypeOf(contentType: string): string {
  const end = contentType.indexOf(';');
  return (end < 0 ? contentType : contentType.slice(0, end)).trim().toLowerCase();
}

/** Reads an HTTP date in any of its three forms. Anything else gives undefined. */
export function parseHttpDate(value: string | undefined): Date | undefined {
  // Date.parse alone finds a date in "0" or "-1", and reads one with no zone in local time.
  if (value === undefined || !/\d\d:\d\d:\d\d/.test(value)) {
    return undefined;
  }
  const time = Date.parse(/:\d\d \d{4}$/.test(value) ? `${value} GMT` : value);
  return Number.isNaN(time) ? undefined : new Date(time);
}
