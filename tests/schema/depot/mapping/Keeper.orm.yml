Tests\schema\depot\Keeper:
  type: entity
  table: keeper
  id:
    id: { type: integer, generator: { strategy: IDENTITY } }
  fields:
    name: { type: string, nullable: true }
  manyToOne:
    favourite: { targetEntity: Crate }
    rack:
      targetEntity: Shelf
      joinColumns:
        rack_row: { referencedColumnName: row_no }
        rack_aisle: { referencedColumnName: aisle }
