menu:
    resource: ../../Controller/
