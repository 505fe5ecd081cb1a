# The public pages. Import them under a prefix, such as /blog.
blog_covers:
    resource: '@BlogBundle/Controller/CoverController.ts'
blog_feed:
    resource: '@BlogBundle/Controller/FeedController.ts'
blog_posts:
    resource: '@BlogBundle/Controller/PostController.ts'
blog_comments:
    resource: '@BlogBundle/Controller/CommentController.ts'
