// Loaded into a process with --import, to give it a host whose clock is off by CLOCK_SKEW_MS.
const skew = Number(process.env.CLOCK_SKEW_MS);
const TrueDate = Date;

globalThis.Date = new Proxy(TrueDate, {
  construct: (_, given) => new TrueDate(...(given.length > 0 ? given : [TrueDate.now() + skew])),
  get: (_, name) => (name === 'now' ? () => TrueDate.now() + skew : TrueDate[name]),
});
