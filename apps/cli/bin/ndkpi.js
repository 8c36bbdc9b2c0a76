#!/usr/bin/env node
// CommonJS, which Node starts sooner than a module.
const { existsSync } = require("node:fs");

const bundle = `${__dirname}/../dist/bundle.cjs`;
if (existsSync(bundle)) {
  require(bundle).runBundle("main");
} else {
  console.error('ndkpi is not built yet. Run "npm run build" in the repository.');
  process.exitCode = 2;
}
