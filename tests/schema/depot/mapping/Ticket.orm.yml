Tests\schema\depot\Ticket:
  type: entity
  table: ticket
  id:
    id:
      type: integer
      generator: { strategy: AUTO }
  fields:
    note: { type: string, nullable: true }
