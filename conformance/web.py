#!/usr/bin/python3
"""Run the web page and the library's checks in headless Chromium. Any error or warning on its console is a failure."""

import argparse
import base64
import io
import json
import re
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image

import chromium
import harness
from chromium import Fault, Tab

MOMENT = 2.5
# Two rasterisers differ along edges, and a little in their filters and levels of detail.
MOST_MEAN_DIFFERENCE = 1.0
FAR, MOST_FAR_SHARE = 24, 0.005
MAGENTA = (255, 0, 255)


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Fault(otherwise)


def difference(first: Image.Image, second: Image.Image) -> tuple[float, float]:
    """The mean difference of the channels, and the share of pixels that are far apart."""
    apart = np.abs(np.asarray(first, dtype=int) - np.asarray(second, dtype=int))
    return float(apart.mean()), float((apart.max(axis=2) > FAR).mean())


def share_of_magenta(picture: Image.Image) -> float:
    red, green, blue = np.asarray(picture, dtype=int).transpose(2, 0, 1)
    return float((np.minimum(red, blue) > 2 * green + 20).mean())


class Page:
    """The site in a tab."""

    def __init__(self, tab: Tab, address: str, texenv: str, scratch: Path) -> None:
        self.tab, self.address, self.texenv, self.scratch = tab, address, texenv, scratch

    def open(self, fragment: str, size: tuple[int, int] = (1000, 640), phone: bool = False) -> None:
        self.tab.resize(*size, phone)
        self.tab.visit(f"{self.address}#{fragment}")
        self.settle()

    def settle(self) -> None:
        self.tab.wait_for("document.querySelector('main')?.ariaBusy === 'false'")
        self.tab.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def text(self, id: str) -> str:
        return str(self.tab.evaluate(f"document.getElementById('{id}').textContent"))

    def focus(self, id: str) -> None:
        self.tab.evaluate(f"document.getElementById('{id}').focus()")

    def picture(self) -> Image.Image:
        require(not self.text("reason"), self.text("reason"))
        address = self.tab.evaluate("document.getElementById('picture').toDataURL()")
        return Image.open(io.BytesIO(base64.b64decode(address.split(",")[1]))).convert("RGB")

    def require_native(self, scene: str, moment: float, *options: str) -> None:
        shown, file = self.picture(), self.scratch / "native.png"
        size = f"{shown.width}x{shown.height}"
        subprocess.run(
            [self.texenv, "demo", scene, "--size", size, f"--time={moment}", "-o", file, *options], check=True
        )
        mean, far = difference(shown, Image.open(file).convert("RGB"))
        print(f"{scene} at {size}: the mean difference is {mean:.2f}, and {far:.2%} of the pixels are far", flush=True)
        require(mean <= MOST_MEAN_DIFFERENCE and far <= MOST_FAR_SHARE, "the picture is not the native one")

    def drop_magenta(self) -> Path:
        # One corner is dark, so that an image which lay the wrong way up would show.
        image, file = Image.new("RGB", (96, 64), MAGENTA), self.scratch / "magenta.png"
        image.paste((0, 40, 0), (0, 0, 30, 20))
        image.save(file)
        self.tab.drop(file)
        self.tab.wait_for("!document.getElementById('forget').hidden")
        self.settle()
        return file


def scene_is_the_native_one(scene: str, page: Page) -> None:
    page.open(f"{scene}@{MOMENT}")
    require(page.text("title") == scene and "@fragment" in page.text("code"), "the title or the WGSL is missing")
    page.require_native(scene, MOMENT)


def keys_pick_and_pause(page: Page) -> None:
    page.open("filters")
    first = page.picture()
    page.settle()
    require(difference(first, page.picture())[0] > 0, "the scene stands still")
    page.tab.press(" ")
    page.settle()
    paused = page.picture()
    page.settle()
    require(difference(paused, page.picture())[0] == 0, "Space does not pause")
    require(re.fullmatch(r"#filters@[\d.]+", page.tab.evaluate("location.hash")), "the link lacks the moment")
    for keys, scene in [(["ArrowRight"], "water"), (["Tab", "Tab", "Tab", "Enter"], "texcombine")]:
        for key in keys:
            page.tab.press(key)
        page.tab.wait_for(f"document.title === 'texenv: {scene}'")
        page.settle()


def a_dropped_image_becomes_a_texture(page: Page) -> None:
    page.open(f"lut4d@{MOMENT}")
    page.require_native("lut4d", MOMENT, "--texture", str(page.drop_magenta()))


def bad_input_is_explained(page: Page) -> None:
    page.open("nonesuch@never")
    require("no scene" in page.text("status"), "a bad link is not explained")
    page.tab.press(" ")
    file = page.scratch / "words.png"
    file.write_text("no image")
    page.tab.drop(file)
    page.tab.wait_for("document.getElementById('status').textContent.includes('words.png is no image')")
    require(np.asarray(page.picture()).std() > 10, "the picture is gone")


def the_playground_follows_its_controls(page: Page) -> None:
    page.open("playground")
    for control, key, changes_shader in [
        ("unit-1-mode", "ArrowDown", True),
        ("zoom", "ArrowRight", False),
        ("unit-2-remove", "Enter", True),
        ("bump-map", " ", True),
        ("add-a-unit", "Enter", True),
    ]:
        picture, shader = page.picture(), page.text("code")
        page.focus(control)
        page.tab.press(key)
        page.settle()
        require(difference(picture, page.picture())[0] > 1, f"{control} leaves the picture as it was")
        require((shader != page.text("code")) == changes_shader, f"the WGSL does not follow {control}")
        require(page.tab.evaluate("document.activeElement.form"), f"the focus leaves the controls after {control}")
    page.open("playground")
    page.drop_magenta()
    require(share_of_magenta(page.picture()) > 0.3, "a dropped image does not show")


def it_fits_a_phone(page: Page) -> None:
    for fragment in [f"filters@{MOMENT}", "playground"]:
        page.open(fragment, (320, 640), phone=True)
        require(
            page.tab.evaluate("document.documentElement.scrollWidth") == 320, f"{fragment} is wider than the screen"
        )
        require(page.picture().width > 200, f"the picture of {fragment} is small")


def it_says_what_is_missing(page: Page) -> None:
    for script, words in [
        ("delete Navigator.prototype.gpu", "has no WebGPU"),
        ("GPU.prototype.requestAdapter = async () => null", "no graphics adapter"),
    ]:
        added = page.tab.call("Page.addScriptToEvaluateOnNewDocument", source=f"if (window.GPU) {script}")
        try:
            page.open("")
        finally:
            page.tab.call("Page.removeScriptToEvaluateOnNewDocument", **added)
        require(words in page.text("reason"), f"the page does not say: {words}")
        page.tab.wait_for("document.querySelector('#trouble img').naturalWidth")


def library_check(name: str, address: str, tab: Tab) -> None:
    # Each check opens devices of its own, and a page that has run some thirty of them can stop answering.
    tab.visit(address)
    tab.wait_for("window.checks")
    # A panic leaves its future unfinished, and comes out as an error of the window.
    panic = "new Promise((_, reject) => onerror = reject)"
    tab.evaluate(f"Promise.race([checks.run({json.dumps(name)}), {panic}])")


def fault(tab: Tab, check: Callable[[], None], addresses: tuple[str, ...]) -> str | None:
    faults = []
    try:
        check()
        tab.evaluate("new Promise(setTimeout)")
    except Fault as error:
        faults.append(str(error))
    faults += tab.complaints + [f"loads {url}" for url in tab.requests if not url.startswith(addresses)]
    if faults:
        tab.visit("about:blank")
    tab.complaints, tab.requests = [], []
    return "\n    ".join(faults[:4]) or None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texenv", help="the native program")
    parser.add_argument("site", type=Path, help="the folder of `web/build.sh page`")
    parser.add_argument("checks", type=Path, help="the folder of `web/build.sh checks`")
    parser.add_argument("--only", default="", help="a regular expression for the names to run")
    args = parser.parse_args()
    tally = harness.Tally("web", args.texenv)
    usage = subprocess.run([args.texenv, "demo", "--help"], capture_output=True, text=True, check=True).stdout
    scenes = re.findall(r"^  (\w+) ", usage.split("Scenes,")[1], re.MULTILINE)
    with (
        tempfile.TemporaryDirectory() as scratch,
        chromium.serve(args.site) as site,
        chromium.serve(args.checks) as library,
        chromium.start() as tab,
    ):
        page = Page(tab, site, args.texenv, Path(scratch))
        checks = {f"scene {scene}": partial(scene_is_the_native_one, scene, page) for scene in scenes}
        for check in [
            keys_pick_and_pause,
            a_dropped_image_becomes_a_texture,
            bad_input_is_explained,
            the_playground_follows_its_controls,
            it_fits_a_phone,
            it_says_what_is_missing,
        ]:
            checks[f"page: {check.__name__}"] = partial(check, page)
        tab.visit(library)
        tab.wait_for("window.checks")
        checks |= {name: partial(library_check, name, library, tab) for name in tab.evaluate("checks.names()")}
        for name, run in checks.items():
            if re.search(args.only, name):
                tally.record(name, fault(tab, run, (site, library, "data:", "blob:")))
    tally.finish()


if __name__ == "__main__":
    main()
