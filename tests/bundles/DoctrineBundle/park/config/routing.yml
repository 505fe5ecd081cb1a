news:
  resource: '@NewsBundle/Controller'
  type: attribute
