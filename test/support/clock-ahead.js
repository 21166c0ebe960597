// Loaded into a server with --import, to put its clock some hours ahead.
const aheadMs = Number(new URL(import.meta.url).searchParams.get('hours')) * 3_600_000;

globalThis.Date = class extends Date {
  static now() {
    return super.now() + aheadMs;
  }

  constructor(...given) {
    super(...(given.length > 0 ? given : [Date.now()]));
  }
};
