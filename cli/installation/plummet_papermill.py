"""Lets papermill pass parameters to Plummet's notebooks. Written by `plummet install`.

papermill has no entry point for translators, but it loads those for engines, and so this module.
"""
import json
import subprocess
import threading
from pathlib import Path

from papermill.engines import NBClientEngine as Engine  # noqa: F401
from papermill.exceptions import PapermillException
from papermill.models import Parameter
from papermill.translators import Translator, papermill_translators

# papermill shows a translator the parameters cell, and then asks for the cell to put after it.
_inspected = threading.local()


def _ask_plummet(source, values):
    command = json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8"))
    if not all(Path(part).exists() for part in command):
        raise PapermillException('Plummet or Node has moved. Run "plummet install" again.')
    try:
        request = json.dumps({"source": source, "values": values}, allow_nan=False, default=str)
    except ValueError:
        raise PapermillException("A parameter must be a finite number, text, or a list or mapping of such.") from None
    answer = subprocess.run(command, input=request, capture_output=True, encoding="utf-8")
    if answer.returncode != 0:
        raise PapermillException(answer.stderr.strip())
    return json.loads(answer.stdout)


class PlummetTranslator(Translator):
    @classmethod
    def inspect(cls, parameters_cell):
        _inspected.source = parameters_cell["source"]
        found = _ask_plummet(_inspected.source, {})["parameters"]
        return [Parameter(one["name"], one.get("type", one.get("kind", "None")), one["value"], "") for one in found]

    @classmethod
    def codify(cls, parameters, comment="Parameters"):
        code = _ask_plummet(vars(_inspected).pop("source", ""), parameters)["code"]
        return f"// {comment}\n{code}\n"


papermill_translators.register("plummet", PlummetTranslator)
