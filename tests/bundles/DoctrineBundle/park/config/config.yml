doctrine:
  dbal: { url: '%env(DATABASE_URL)%' }
  orm:
    auto_mapping: true
    resolve_target_entities:
      # User and Robot both implement it. Every other target has one candidate, and needs no entry.
      NewsBundle\Model\AuthorInterface: App\Entity\User

services:
  App\: { resource: ../app }
