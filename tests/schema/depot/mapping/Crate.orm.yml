Tests\schema\depot\Crate:
  type: entity
  table: crate
  options: { comment: "What's in store" }
  id:
    id: { type: bigint, generator: { strategy: AUTO }, options: { unsigned: true } }
  fields:
    label: { type: string, length: 40, unique: true, options: { default: "it's ?", comment: 'Shown, (as is)' } }
    code: { type: string, length: 3, options: { fixed: true, default: EUR } }
    empty: { type: string, options: { default: '' } }
    ascii: { type: ascii_string, length: 20, nullable: true }
    body: { type: text, nullable: true }
    summary: { type: text, length: 1000, options: { default: none } }
    uuid: { type: guid }
    small: { type: smallint, options: { default: -1 } }
    count: { type: integer, options: { unsigned: true, default: 0 } }
    big: { type: bigint, options: { default: '9007199254740993' } }
    price: { type: decimal, precision: 12, scale: 3, options: { default: '1.5' } }
    whole: { type: decimal, nullable: true }
    ratio: { type: float, options: { default: 0.25 } }
    open: { type: boolean, options: { default: true } }
    sealed: { type: boolean, options: { default: false } }
    day: { type: date, options: { default: '2020-02-29' } }
    fixedDay: { type: date_immutable, nullable: true }
    hour: { type: time, options: { default: '08:30:00' } }
    createdAt: { type: datetime, options: { default: CURRENT_TIMESTAMP } }
    seenAt: { type: datetime_immutable, nullable: true, options: { comment: Last seen } }
    zonedAt: { type: datetimetz, nullable: true }
    span: { type: dateinterval, nullable: true }
    data: { type: json, nullable: true }
    indexed: { type: json, nullable: true, options: { jsonb: true } }
    marks: { type: simple_array, nullable: true }
    hash: { type: binary, length: 16, nullable: true, options: { fixed: true } }
    token: { type: binary, length: 40, nullable: true }
    photo: { type: blob, nullable: true }
    thumb: { type: blob, length: 200, nullable: true }
    order: { type: integer, column: '`order`', nullable: true }
    custom: { type: string, columnDefinition: 'CHAR(2) NOT NULL' }
    revision: { type: integer, version: true }
  indexes:
    by_Day: { columns: [day, hour] }
    open_crates: { columns: [code], options: { where: "(small > 0)" } }
    by_empty: { columns: [empty], options: { lengths: [10] } }
    words: { columns: [ascii], flags: fulltext }
  uniqueConstraints:
    one_uuid: { columns: [uuid, small] }
  manyToOne:
    shelf:
      targetEntity: Shelf
      joinColumns:
        shelf_aisle: { referencedColumnName: aisle, onDelete: SET NULL }
        shelf_row: { referencedColumnName: row_no, onDelete: SET NULL }
    inside: { targetEntity: Crate }
  manyToMany:
    neighbours: { targetEntity: Crate }
    visited:
      targetEntity: Shelf
      joinTable:
        name: visit
        joinColumns: { crate_id: { referencedColumnName: id } }
        inverseJoinColumns:
          aisle: { referencedColumnName: aisle }
          row_no: { referencedColumnName: row_no }
