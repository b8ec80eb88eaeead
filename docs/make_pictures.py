"""Draw the manual's pictures again. Run it from the project's root, as python -m docs.make_pictures."""

from pathlib import Path

from PIL import Image

from airentry._cli import main
from tests.support import pages

DOCS = Path(__file__).parent
EXAMPLES = DOCS.parent / "examples"
PLOTS = {
    "fit": "fit loam.csv --residual-point",
    "compare": "compare loam.csv",
    "properties": "properties loam.csv --cohesion 5 --friction-angle 30 --plasticity-index 15",
    "shrinkage": "shrinkage slurry.csv --gs 2.7 --shrinkage examples/shrinkage_test.csv",
    "conductivity": "conductivity evaporation.csv --joint",
    "hysteresis": "hysteresis hysteresis.csv --soil silty_sand",
    "deformable": "deformable clay.csv --gs 2.7",
    "multimodal": "multimodal bimodal.csv --refine",
    "area": "area mixtures.csv --predict 22 --leave-out 30",
}


def picture(name):
    return DOCS / "pictures" / f"{name}.png"


def plots():
    for name, line in PLOTS.items():
        command, file, *options = line.split()
        main([command, str(EXAMPLES / file), *options, "--plot", str(picture(name))])


def screenshots(visit):
    def part(name, selector):
        visit.page.locator(selector).screenshot(path=picture(name))

    visit.open(EXAMPLES / "evaporation.csv")
    visit.screenshot(picture("page"), whole=False)
    part("page_read", "#data")
    visit.click("Conductivity", "tab")
    visit.click("Fit both curves together", "checkbox")
    visit.choose("Show conductivity in", "cm/d")
    part("page_conductivity", "#columns")
    with visit.page.expect_download():
        visit.click("Download the file")
    part("page_export", "#take-away")


if __name__ == "__main__":
    plots()
    with pages.server() as address, pages.browser() as chromium:
        screenshots(pages.Visit(chromium, address, width=1280, height=760))
    for path in DOCS.glob("pictures/*.png"):  # a palette makes them a third of the size
        Image.open(path).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(path)
