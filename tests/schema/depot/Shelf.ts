export class Shelf {
  aisle: any;
  rowNo: any;
  changedAt: any;
  keeper: any;
}
