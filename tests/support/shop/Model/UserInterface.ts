export interface UserInterface {
  readonly email: string;
}
