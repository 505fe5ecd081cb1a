parameters:
    site.name: Partita
    site.posts_per_page: 5
