"""The JSON Schema of each format. `python -m accreg.formats.schemas` rewrites the shipped files."""

import json
from pathlib import Path

import msgspec

from accreg.formats.audits import AuditFile, ProofFile, TightestFile
from accreg.formats.falsification import Falsification
from accreg.formats.output import write_whole
from accreg.formats.problem_structs import ProblemFile
from accreg.formats.results import ResultFile
from accreg.formats.schedules import ScheduleFile
from accreg.formats.trace_report import Validation
from accreg.formats.trace_structs import Header, Row
from accreg.formats.trace_vectors import VectorFile

FOLDER = Path(__file__).with_name("schema")

FORMATS: dict[str, object] = {
    "accreg-falsification-1": Falsification,
    "accreg-audit-1": AuditFile,
    "accreg-proof-1": ProofFile,
    "accreg-tightest-1": TightestFile,
    "accreg-problem-1": ProblemFile,
    "accreg-result-1": ResultFile,
    "accreg-schedule-1": ScheduleFile,
    "accreg-trace-1": Header,
    "accreg-trace-row-1": Row,
    "accreg-validation-1": Validation,
    "accreg-vectors-1": VectorFile,
}


def schema_text(name: str) -> str:
    header = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return json.dumps(header | msgspec.json.schema(FORMATS[name]), indent=1) + "\n"


if __name__ == "__main__":
    for name in FORMATS:
        write_whole(FOLDER / f"{name}.json", schema_text(name))
