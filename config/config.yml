imports:
    - parameters.yml
    - services.yml

framework:
    secret: '%env(APP_SECRET)%'

twig:
    globals:
        site_name: '%site.name%'

doctrine:
    dbal:
        url: '%env(resolve:DATABASE_URL)%'
    orm:
        auto_mapping: true
        resolve_target_entities:
            BlogBundle\Model\AuthorInterface: App\Entity\User
            BlogBundle\Entity\Post: App\Entity\Post
            BlogBundle\Entity\Comment: App\Entity\Comment
            UserBundle\Entity\User: App\Entity\User

blog:
    posts_per_page: '%site.posts_per_page%'
