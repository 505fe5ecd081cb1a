Tests\schema\depot\Truck:
  type: entity
  table: truck
  options: { charset: latin1, collation: latin1_swedish_ci }
  manyToOne:
    tows: { targetEntity: Vehicle, joinColumn: { referencedColumnName: plate, unique: true, onDelete: restrict } }
