"""Messages are written for the command line. Here they are reworded to name the page's controls, not its options."""

import re

from .._core.types import Record
from . import fields, views
from .choices import FORMULA_FILE

_CONTROLS = {
    field.name: field
    for view in views.VIEWS.values()
    for field in (*view.fields, *view.export, *fields.READING, fields.REPORT_UNIT)
}
_TABS = {command: f"the tab “{view.title}”" for command, view in views.VIEWS.items()}

# In this order. First come the options that have no control of their own.
_REWRITES = [
    (r"give it with --fix (\w+)=VALUE", r"type it under “Hold at”, beside \1"),
    (r"one with --fix (\w+)=(\S+)", r"\1 at \2"),
    (r"fit again with --fix (\w+)=([\d.]+)", r"hold \1 at \2"),
    (r"\bfix (\w+)=([\d.]+)", r"hold \1 at \2"),
    (r"choose some with --only", "choose one under “Sample”"),
    (r"(--only|--omit|--clay): ", ""),
    (r", or with --clay", ""),
    (r"; use a \.pdf for all, or --only", "; the PDF has all"),
    (r"--json and --out list", "the Excel table lists"),
    (r"give --soil, or --distance and --slope-ratio", "choose the “Soil type”"),
    (r" \(airentry\.convert in Python\)", ""),
    (r"`airentry compare`", "the choice “All the usual models”"),
    (rf"^{re.escape(FORMULA_FILE)}(, line \d+)?: ", ""),
    (r" \(for a water content, say 'gives: water_content'\)|, or say 'may_rise: true'.*", ""),
    (
        r"check the (formula and the )?parameters' bounds",
        "if the formula holds only for some values, such as n above 1, type those under “Above” and “Below”; and "
        "leave the saturated and residual water contents out of it, since the fit adds them",
    ),
    (r", such as --[\w-]+ ('[^']*'|\S+)|, such as cm/d$", ""),
    (r"--decimal \. or --decimal ,", "--decimal"),
    (r"--water-unit fraction or percent", "--water-unit"),
    (r"give (it|a measured one) with --ks", r"type \1 under --ks"),
    (r"give --porosity", "type the --porosity"),
    (r"give it (with|as) --", "choose it under --"),
    (r"(give|name) (the resulting unit|its encoding) with --", r"choose \2 under --"),
    (r"choose( it)? with --", r"choose\1 under --"),
    (r"\b(give|use) --", "choose --"),
]
_OPTION = re.compile(r"(?<![\w-])--(?P<name>[a-z][a-z-]*)(?: (?P<value>'[^']*'|[\w/-]+))?")
_COMMAND = re.compile(r"`airentry (\w+)`")


def of_error(error: Exception) -> Record:
    shown = message(str(error))
    return shown | {"fields": [error.field]} if isinstance(error, fields.Mistake) else shown


def message(text: str) -> Record:
    """Its `kind`, its `text`, and the `fields` that it speaks of."""
    kind = next((kind for kind in ("warning", "error", "remark") if text.startswith(f"{kind}: ")), "note")
    text = text.removeprefix(f"{kind}: ")
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    named = [found["name"] for found in _OPTION.finditer(text) if found["name"] in _CONTROLS]
    text = _COMMAND.sub(lambda found: _TABS.get(found[1], found[0]), _OPTION.sub(_control, text))
    return {"kind": kind, "text": text, "fields": list(dict.fromkeys(named))}


def _control(found: re.Match[str]) -> str:
    field = _CONTROLS.get(found["name"])
    if field is None:
        return found[0]
    value = (found["value"] or "").strip("'")
    offered = {**fields.EXPORT[0].choices, **field.choices} if field.name == "to" else field.choices
    if value in offered:
        return f"“{field.label}: {offered[value]}”"
    return f"“{field.label}”" + (f" {found['value']}" if found["value"] else "")
