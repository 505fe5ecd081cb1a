/dist/
/node_modules/
/tests/var/
/*.tgz
