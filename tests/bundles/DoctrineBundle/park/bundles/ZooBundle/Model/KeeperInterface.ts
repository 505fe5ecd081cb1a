export interface KeeperInterface {
  readonly name: string;
}
