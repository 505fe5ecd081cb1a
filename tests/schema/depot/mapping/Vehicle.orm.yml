Tests\schema\depot\Vehicle:
  type: entity
  table: vehicle
  inheritanceType: JOINED
  discriminatorColumn: { name: kind, type: integer }
  discriminatorMap: { 1: Vehicle, 2: Truck }
  options: { charset: latin1, collation: latin1_swedish_ci }
  id:
    plate: { type: string, length: 9, options: { fixed: true, comment: The plate, default: none } }
  fields:
    history: { type: string, length: 5000, nullable: true }
    manual: { type: string, length: 70000, nullable: true }
    scan: { type: binary, length: 70000, nullable: true }
    maker: { type: string, length: 30, options: { charset: ascii } }
    weight: { type: decimal, precision: 8, scale: 2, options: { unsigned: true } }
    speed: { type: float, options: { unsigned: true, default: 0 } }
    serial: { type: integer, unique: true }
    since: { type: date, options: { default: CURRENT_DATE } }
  indexes:
    by_plate: { columns: [plate] }
    by_maker: { columns: [maker] }
    by_serial: { columns: [serial] }
  uniqueConstraints:
    one_maker: { columns: [maker] }
