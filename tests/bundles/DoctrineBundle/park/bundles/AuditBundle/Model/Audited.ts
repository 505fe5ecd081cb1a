export interface Audited {
  readonly id: number;
  revision?: number;
}
