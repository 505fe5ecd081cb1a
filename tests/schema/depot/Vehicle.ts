export class Vehicle {
  plate: any;
  history: any;
  manual: any;
  scan: any;
  maker: any;
  weight: any;
  speed: any;
  serial: any;
  since: any;
}
