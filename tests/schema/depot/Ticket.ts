export class Ticket {
  id: any;
  note: any;
}
