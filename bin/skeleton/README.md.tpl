# __NAME__

An application built with Partita. Its manual is in `node_modules/partita/docs`; begin with `getting-started.md`.

```sh
npm install
npm start            # serves http://127.0.0.1:8000
npm test
npm run typecheck
npm run console      # lists the commands
```
