const WORD_START = /(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu;

/** `showXMLFeed` is `show_xml_feed`. What is neither a letter nor a digit stays. */
export function snakeCase(name: string): string {
  return name.replace(WORD_START, '_').toLowerCase();
}
