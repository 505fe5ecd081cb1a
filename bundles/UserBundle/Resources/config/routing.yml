user:
    resource: ../../Controller/
