// Stands in for the `debug` package in every bundle. With DEBUG=*, simple-git would log the environment that it gives
// to git, secrets included.
export default function debug(namespace) {
  return Object.assign(() => {}, { namespace, extend: debug });
}

debug.formatters = {};
