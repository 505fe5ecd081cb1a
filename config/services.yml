services:
    App\:
        resource: ../app
        exclude: ../app/{Entity,Migrations,Resources,AppKernel.ts,console.ts}
