"""Draw the manual's pictures again. Run it from the project's root, as python -m docs.make_pictures."""

import io
import tempfile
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
    visit.open(EXAMPLES / "site.csv")
    visit.choose("Sample", "BH2-1")
    visit.screenshot(picture("page"), whole=False)
    visit.click("All samples")
    top, bottom = (visit.page.locator(part).bounding_box() for part in ("#columns", "#overview"))
    clip = top | {"height": bottom["y"] + bottom["height"] - top["y"]}
    visit.page.screenshot(path=picture("page_site"), full_page=True, clip=clip)


def documents(chromium, folder):
    """The report as it prints, with its first page beside that of one sample."""
    details = ("project=Northgate cutting", "method=pressure plate", "BH2-1:depth=2.5 m")
    options = [part for detail in details for part in ("--detail", detail)]
    files = ["--report", str(folder / "report.html"), "--figure", str(picture("figure"))]
    main(["compare", "examples/site.csv", "--omit", "BH2-1=10,0.384", *options, *files])
    Image.open(picture("figure")).reduce(4).save(picture("figure"))

    page = chromium.new_page(viewport={"width": 680, "height": 960})
    page.goto((folder / "report.html").as_uri())
    page.emulate_media(media="print")
    page.add_style_tag(content="section { margin-top: 960px !important }")
    sheet = Image.new("RGB", (1500, 1020), "white")
    for left, top in ((30, 0), (790, page.locator("#sample-3").bounding_box()["y"])):
        part = page.screenshot(full_page=True, clip={"x": 0, "y": top, "width": 680, "height": 960})
        sheet.paste(Image.open(io.BytesIO(part)), (left, 30))
    sheet.save(picture("report"))


if __name__ == "__main__":
    plots()
    with pages.server() as address, pages.browser() as chromium, tempfile.TemporaryDirectory() as folder:
        screenshots(pages.Visit(chromium, address, width=1280, height=900))
        documents(chromium, Path(folder))
    for path in DOCS.glob("pictures/*.png"):  # a palette makes them a third of the size
        Image.open(path).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(path)
