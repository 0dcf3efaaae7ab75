"""Reads a notebook as other tools do. Prints its charts' schema errors and the figures of its LaTeX export, as JSON."""

import json
import os
import re
import sys
from importlib.metadata import distribution

import nbformat
import pypandoc
from jsonschema import Draft7Validator
from nbconvert import LatexExporter

os.environ["PATH"] = os.path.dirname(pypandoc.get_pandoc_path())  # and so no Inkscape
notebook = nbformat.read(sys.argv[1], 4)
nbformat.validate(notebook)

schema = distribution("altair").locate_file("altair/vegalite/v5/schema/vega-lite-schema.json")
validator = Draft7Validator(json.loads(schema.read_text(encoding="utf8")))
bundles = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
specs = [bundle[kind] for bundle in bundles for kind in bundle if kind == "application/vnd.vegalite.v5+json"]
invalid = [index for index, spec in enumerate(specs) if not validator.is_valid(spec)]

latex, resources = LatexExporter().from_notebook_node(notebook)
files = re.findall(r"\\adjustimage\{.*\}\{(.+)\}", latex)
figures = [resources["outputs"][name][1:4].decode() for name in files]
print(json.dumps({"charts": len(specs), "invalid": invalid, "figures": figures}))
