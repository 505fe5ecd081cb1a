# __BUNDLE__

A bundle for Partita.

## Install

```sh
npm install __PACKAGE__
```

Add `new __BUNDLE__()` from `__PACKAGE__` to `registerBundles()`, and import its routes:

```yaml
# config/routing.yml
__ROUTES__
```

## Develop

```sh
npm test
npm run console   # the commands of the test kernel, with the generators
npm pack          # builds dist/ and makes the tarball
```
