/** Whoever writes posts. The application names the entity in `resolve_target_entities`. */
export interface AuthorInterface {
  readonly displayName: string;
}
