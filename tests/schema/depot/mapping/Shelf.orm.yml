Tests\schema\depot\Shelf:
  type: entity
  table: shelf
  id:
    aisle: { type: string, length: 8 }
    rowNo: { type: smallint }
  fields:
    changedAt: { type: datetime, version: true }
  oneToOne:
    keeper: { targetEntity: Keeper, joinColumn: { nullable: false, onDelete: CASCADE } }
  uniqueConstraints:
    by_row: { columns: [row_no, aisle] }
