export interface AuthorInterface {
  readonly name: string;
}
