FarmBundle\Entity\Room:
  id:
    id: { generator: { strategy: AUTO } }
  fields:
    name: ~
  manyToOne:
    farmer: { inversedBy: rooms }

AccountBundle\Entity\User:
  type: extension
  fields:
    acres: { type: integer, nullable: true }
