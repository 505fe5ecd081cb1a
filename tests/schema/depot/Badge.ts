export class Badge {
  keeper: any;
}
