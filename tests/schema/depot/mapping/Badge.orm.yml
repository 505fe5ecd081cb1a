Tests\schema\depot\Badge:
  type: entity
  table: badge
  id:
    keeper: { associationKey: true }
  oneToOne:
    keeper: { targetEntity: Keeper }
