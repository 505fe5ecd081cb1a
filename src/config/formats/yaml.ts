import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { lineFinder } from '../../support/index.ts';
import { ConfigError } from '../ConfigError.ts';
import { MAX_DEPTH } from '../limits.ts';
import { checkSize, normalizeText, readText } from './text.ts';
import { describeFalseSpace, YamlConverter } from './YamlConverter.ts';

/** Loaded on first use, since a warm boot reads no YAML. */
function library(): typeof Yaml {
  return createRequire(import.meta.url)('yaml') as typeof Yaml;
}

/** `10_000`, which YAML 1.2 would read as text. */
const GROUPED_NUMBER: Yaml.ScalarTag = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  test: /^[+-]?[1-9]\d{0,2}(?:_\d{3})+(?:\.\d+)?$/,
  resolve: (text) => (text.includes('.') ? Number : BigInt)(text.replaceAll('_', '')),
};

const ADVICE: Partial<Record<Yaml.ErrorCode, string>> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  DUPLICATE_KEY: 'Remove or rename one of the two.',
  BAD_INDENT: 'Check the indentation, and that each bracket is closed.',
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation; a value that contains ": " must be quoted.',
  MULTILINE_IMPLICIT_KEY: 'Check the indentation, and that the key ends with a colon.',
  BAD_DQ_ESCAPE: 'Use single quotes, in which a backslash is only a backslash.',
};

function describe(error: Yaml.YAMLError, text: string, line: number): string {
  const bare = /^[%@][^\s,\]}]*/.exec(text.slice(error.pos[0]))?.[0];
  if (bare !== undefined) {
    const value = /^[%@][^\n,\]}#]*/.exec(text.slice(error.pos[0]))![0].trim();
    return `A value that starts with "${bare[0]}" must be quoted. Write '${value}'.`;
  }
  if (error.code === 'MULTIPLE_DOCS') {
    return 'The file holds several YAML documents. Remove the "---" line, or split the file.';
  }
  const invisible = /^[^\n#'"]*?(?:^|[:-])[ \t]*([\u00A0\u2000-\u200B\u202F\u3000])/m.exec(
    text
      .split('\n')
      .slice(Math.max(line - 2, 0), line + 1)
      .join('\n'),
  )?.[1];
  if (invisible !== undefined) {
    return describeFalseSpace(invisible);
  }
  if (/^```/m.test(text)) {
    return 'The file has the ``` lines of a Markdown code block. Remove them.';
  }
  const source = text.split('\n')[line - 1]?.trim().slice(0, 200) ?? '';
  return `Invalid YAML: ${error.message}. ${ADVICE[error.code] ?? ''}`.trim() + (source && `\n    ${source}`);
}

/** Refuses deep nesting while the text is still tokens, before anything recurses over it. */
function checkDepth(text: string, file: string): void {
  const { Lexer, Parser } = library();
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.length > MAX_DEPTH + 2) {
      throw new ConfigError('limit_exceeded', `Values are nested more than ${MAX_DEPTH} deep. Flatten them.`, {
        location: { file, line: lineFinder(text)(parser.offset) },
      });
    }
  }
}

/** Parses YAML 1.2 with merge keys into plain data, whose places `locationOf` knows. */
export function parseYaml(source: string, file = 'YAML'): unknown {
  checkSize(source.length, file);
  const text = normalizeText(source);
  checkDepth(text, file);
  const lineOf = lineFinder(text);
  const yaml = library();
  // The converter finds duplicate keys; the library's own check takes quadratic time.
  const document = yaml.parseDocument(text, {
    prettyErrors: false,
    intAsBigInt: true,
    uniqueKeys: false,
    customTags: [GROUPED_NUMBER],
  });
  const [error] = document.errors;
  if (error !== undefined) {
    const line = lineOf(error.pos[0]);
    throw new ConfigError('syntax', describe(error, text, line), { location: { file, line } });
  }
  return new YamlConverter(yaml, (offset) => ({ file, line: lineOf(offset) })).convert(document.contents);
}

/** Reads and parses a YAML file. An empty file gives null. */
export function loadYaml(file: string): unknown {
  return parseYaml(readText(file), file);
}

/** Writes data as YAML that `parseYaml` reads back. */
export function dumpYaml(value: unknown): string {
  return library().stringify(value, {
    singleQuote: true,
    lineWidth: 0,
    aliasDuplicateObjects: false,
    customTags: [GROUPED_NUMBER],
  });
}
