app:
    resource: ../app/Controller/
