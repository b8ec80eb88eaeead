"""jinja2, set up alike for every stage that writes text."""

from functools import cache

import jinja2


@cache  # it keeps its compiled templates
def environment(package: str | None) -> jinja2.Environment:
    """For the `templates` folder of a package. HTML is escaped, and a misspelt name is an error."""
    return jinja2.Environment(
        loader=jinja2.PackageLoader(str(package)),
        undefined=jinja2.StrictUndefined,
        autoescape=jinja2.select_autoescape(["html.jinja"]),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
