"""Rebuilds everything that is generated and committed: output/ and two pages of docs/."""

from pathlib import Path

from reference_pages import pages

from workbook_builder import build

ROOT = Path(__file__).resolve().parents[1]
BUILDS = [
    ("", {}),
    ("", {"toolkit": True}),
    ("si", {"toolkit": True, "units": "si"}),
    ("blank", {"blank": True}),
]


def build_all(folder, verify=True):
    for subfolder, options in BUILDS:
        built = build(output=folder / subfolder, verify=verify, **options)
        if not built.ok:
            raise SystemExit(f"{folder / subfolder}: {built.audit}")
        yield from built.paths


if __name__ == "__main__":
    for path in build_all(ROOT / "output"):
        print(f"Wrote {path}")
    for path, text in pages():
        path.write_text(text, encoding="utf-8", newline="\n")
        print(f"Wrote {path}")
