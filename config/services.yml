services:
    App\:
        resource: ../app
        exclude: ../app/{Entity,Migrations,Resources,SiteBlogBundle,AppKernel.ts,console.ts}

    # Takes the place of a service of the bundle.
    BlogBundle\Content\ContentFormatter: '@App\Blog\CodeFormatter'
