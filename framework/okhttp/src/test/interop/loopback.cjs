// The relay ignores its host flag and would listen on every interface.
const net = require("node:net");
const listen = net.Server.prototype.listen;
net.Server.prototype.listen = function (first, ...rest) {
  const port = typeof first === "object" ? first.port : first;
  return listen.call(this, { port: Number(port), host: "127.0.0.1" }, ...rest.filter((it) => typeof it === "function"));
};
