services:
  AuditBundle\AuditMapping: ~
  AuditBundle\RevisionListener: ~
