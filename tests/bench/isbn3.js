// SPDX-License-Identifier: MIT
// As hyphenate.c, with the npm package isbn3 from the folder that is given.
const isbn3 = require(process.argv[2]);
const codes = require("fs").readFileSync(0, "ascii").trim().split("\n");
const pass = () => codes.map((code) => isbn3.hyphenate(code));

let isbns = pass(); // Lets the compiler warm up.
let done = 0;
const start = performance.now();
while (performance.now() - start < 1000) {
  isbns = pass();
  done += isbns.length;
}
const rate = (done * 1000) / (performance.now() - start);
console.log(`${isbns.join("\n")}\n${rate}`);
