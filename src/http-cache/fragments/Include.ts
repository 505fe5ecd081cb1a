/** Where a fragment comes from. */
export interface Source {
  readonly uri: string;
  /** For people: the controller, or else the URI. */
  readonly name: string;
}

/** A place in a page that a fragment fills. */
export interface Include<From = Source> {
  readonly src: From;
  /** What is tried when `src` fails. */
  readonly alt: From | null;
  readonly ignoreErrors: boolean;
}

export type Part = string | Include;

/** The text of `src`, or else of `alt`, or else nothing if errors are ignored. */
export async function withFallbacks<From>(
  { src, alt, ignoreErrors }: Include<From>,
  render: (source: From) => Promise<string>,
  onFailure: (error: unknown) => void,
): Promise<string> {
  try {
    return await render(src);
  } catch (error) {
    if (alt === null && !ignoreErrors) {
      throw error;
    }
    onFailure(error);
    return alt === null ? '' : withFallbacks({ src: alt, alt: null, ignoreErrors }, render, onFailure);
  }
}
