import a from "hi";
const b = require("b"); // Note
/** Doc */ @tag class A {
  x = 42;
  constructor(...rest) { throw new n.E(); }
  run(n = 1) { for (const i of v) if (i) return io.show(<p.Q />); }
}
export const f = async y => { try {} catch (e) {} };
A.prototype.g = function () {};
o = { "h": () => 1, k() {} };
