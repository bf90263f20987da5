// Preloaded into Playground, which has no option for its address and would listen on every interface.
const { Server } = require('node:net');

const HOST = '127.0.0.1';
const { listen } = Server.prototype;

Server.prototype.listen = function listenOnLoopback(...args) {
  const [target] = args;
  const callbacks = args.filter((arg) => typeof arg === 'function');
  const options = typeof target === 'object' ? target : { port: typeof target === 'function' ? 0 : target };
  return listen.call(this, { ...options, host: HOST }, ...callbacks);
};
