"""A viewer, opened from its file in Debian's Chromium with no network."""

import io
import shutil
from contextlib import contextmanager

from PIL import Image
from playwright.sync_api import sync_playwright

FLAGS = [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]


@contextmanager
def chromium():
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        yield browser
        browser.close()


class OpenViewer:
    def __init__(self, browser, path):
        self.page = page = browser.new_context(offline=True, viewport={"width": 1280, "height": 760}).new_page()
        self.faults = []
        """Errors, dialogs, and requests for anything but the file itself."""
        page.on("pageerror", self.faults.append)
        page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        page.on("dialog", lambda dialog: (self.faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url == path.as_uri() or self.faults.append(request.url))
        page.goto(path.as_uri())
        self.ask("null")

    def ask(self, expression):
        """The value of an expression in `viewer`, once the picture has been painted."""
        return self.page.evaluate(
            f"async () => {{ const viewer = await started; await new Promise(requestAnimationFrame); return {expression}; }}"
        )

    def text(self, selector):
        return self.page.text_content(selector)

    def reading(self, name):
        return float(self.text(f"#reading-{name}").split()[0])

    def pixel_of(self, place):
        x, y, _ = self.ask(f"viewer.camera.project({list(place)})")
        corner = self.page.locator("#scene").bounding_box()
        return corner["x"] + x, corner["y"] + y

    def click(self, place):
        self.page.mouse.click(*self.pixel_of(place))

    def colour_at(self, place):
        x, y = self.pixel_of(place)
        shot = self.page.screenshot(clip={"x": x, "y": y, "width": 1, "height": 1})
        return Image.open(io.BytesIO(shot)).convert("RGB").getpixel((0, 0))

    def go_to_frame(self, frame):
        self.page.fill("#frame", str(frame))
