export class Keeper {
  id: any;
  name: any;
  favourite: any;
  rack: any;
}
