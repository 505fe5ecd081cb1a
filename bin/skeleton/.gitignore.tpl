/node_modules/
/var/
/web/public/bundles/
.env.local
.env.*.local
