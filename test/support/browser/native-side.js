// Runs in the page before any script, and stands in for Excel's native side, which office.js reaches through
// `window.external`. It passes each request to the test as `hostRequest`, and takes messages through `hostSend`.
(() => {
  const CUSTOM_FUNCTION_EVENT = 33;
  const REQUEST = 93;
  const wrap = (list) => ({ toArray: () => list });
  const succeed = (done) => setTimeout(() => done(wrap([0])));
  const supported = { excelapi: "1.12", customfunctions: "1.9", customfunctionsruntime: "1.4", sharedruntime: "1.1" };
  const lightTheme = {
    bodyBackgroundColor: 0xffffff,
    bodyForegroundColor: 0x242424,
    controlBackgroundColor: 0xffffff,
    controlForegroundColor: 0x242424,
  };
  const context = {
    GetAppType: () => 1,
    GetSolutionRef: () => "parseval",
    GetAppVersionMajor: () => 16,
    GetAppVersionMinor: () => 1,
    GetAppUILocale: () => "en-US",
    GetAppDataLocale: () => "en-US",
    GetDocUrl: () => "",
    GetSolutionToken: () => "",
    GetAppCapabilities: () => 0,
    GetActivationMode: () => 0,
    GetControlIntegrationLevel: () => 1,
    GetSettings: () => ({ Read() {}, Write() {} }),
    // A test may set `window.hostTheme`, which office.js reads at most every five seconds.
    GetOfficeThemeInfo: () => JSON.stringify(window.hostTheme ?? lightTheme),
    GetSupportedMatrix: () => JSON.stringify(supported),
  };
  const handlers = new Map();
  const external = {
    GetHostInfo: () => "Excel$Win32$16.01$en-US$$$disableLogging$3",
    GetLoggingAllowed: () => false,
    GetContext: () => context,
    RegisterEvent(id, _target, handler, done) {
      handlers.set(id, handler);
      succeed(done);
    },
    UnregisterEvent: (_id, _target, done) => succeed(done),
    Execute(id, params, done) {
      if (id !== REQUEST) succeed(done);
      else window.hostRequest(params[0][4]).then((reply) => done(wrap(reply)));
    },
  };
  Object.defineProperty(window, "external", { value: external });
  window.hostSend = (json) => {
    const messages = JSON.parse(json).map(([type, message]) => wrap([1, type, "", message, "", false]));
    handlers.get(CUSTOM_FUNCTION_EVENT)(CUSTOM_FUNCTION_EVENT, wrap(messages));
  };
})();
