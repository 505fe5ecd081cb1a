/** Whoever writes posts and comments: the entity that the application's users log in as. */
export interface AuthorInterface {
  readonly displayName: string;
}
