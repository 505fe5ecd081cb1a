# yaml-language-server: $schema=../var/config.schema.json
services:
    # Every class in app/ is a service, and gets what its constructor asks for.
    App\:
        resource: ../app
        exclude: ../app/{Entity,Migrations,Resources,AppKernel.ts,console.ts}
