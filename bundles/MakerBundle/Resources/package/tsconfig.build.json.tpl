{
  "extends": "./tsconfig.json",
  // The framework reads the .d.ts files to autowire and map the bundle's classes.
  "compilerOptions": { "noEmit": false, "declaration": true, "rootDir": "src", "outDir": "dist" },
  "include": ["src"]
}
