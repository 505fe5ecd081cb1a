import { Vehicle } from './Vehicle.ts';

export class Truck extends Vehicle {
  tows: any;
}
