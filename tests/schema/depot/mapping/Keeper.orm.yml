Tests\schema\depot\Keeper:
  type: entity
  table: keeper
  id:
    id: { type: integer, generator: { strategy: IDENTITY } }
  fields:
    name: { type: string, nullable: true }
  manyToOne:
    favourite: { targetEntity: Crate }
