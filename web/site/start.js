// Says what the browser lacks, or else starts the page. It is no module, so that it runs from a file too.

function giveUp(reason) {
  document.getElementById('reason').textContent = reason;
  document.getElementById('trouble').hidden = false;
  document.getElementById('picker').hidden = true;
  document.querySelector('main').hidden = true;
  document.querySelector('main').ariaBusy = 'false';
}

async function whatIsMissing() {
  if (location.protocol === 'file:') {
    return 'A browser loads no WebAssembly from a file. Serve this folder, as with “python3 -m http.server”.';
  }
  if (!isSecureContext) return 'Browsers offer WebGPU only to secure pages. Open this one by HTTPS, or on localhost.';
  if (!window.WebAssembly) return 'This browser has no WebAssembly, which the library is compiled to.';
  if (!navigator.gpu) return 'This browser has no WebGPU, which the scenes draw with. Try a newer one.';
  if (!await navigator.gpu.requestAdapter()) {
    return 'This browser has WebGPU, but gives it no graphics adapter. Turn on hardware acceleration or WebGPU in '
      + 'its settings, or try another browser.';
  }
}

(async () => {
  const fail = error => giveUp(`The page has stopped: ${error.message}.`);
  try {
    const missing = await whatIsMissing();
    if (missing) return giveUp(missing);
    document.querySelector('main').hidden = false;
    addEventListener('error', fail);
    addEventListener('unhandledrejection', event => fail(event.reason));
    await import('./main.js');
  } catch (error) {
    fail(error);
  }
})();
