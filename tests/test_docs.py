"""Every example in the README and the manual runs, and every link leads somewhere."""

import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import accreg
from accreg.cli import run
from validation.implementations import CUBIC

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pages_with("python")
def test_python_examples(page, tmp_path):
    (tmp_path / "example.py").write_text("\n".join(blocks(page, "python")))
    done = subprocess.run([sys.executable, "example.py"], capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0, done.stderr


def due_status(command):
    """A command that is meant to fail says so in a comment: `# exit 1`."""
    status = re.search(r"# exits? (\d)", command)
    return int(status[1]) if status else 0


@pages_with("console")
def test_commands(page, tmp_path):
    commands = re.findall(r"^\$ accreg (.*)", "".join(blocks(page, "console")), re.MULTILINE)
    assert commands
    for command in commands:
        arguments = [sys.executable, "-m", "accreg", *shlex.split(command, comments=True)]
        done = subprocess.run(arguments, capture_output=True, text=True, cwd=tmp_path)
        assert done.returncode == due_status(command), f"{command}\n{done.stderr}"


SHELL_LINES = [
    line for page in PAGES for block in blocks(page, "sh") for line in block.replace("\\\n", "").splitlines()
]
# Too slow to run again: each is checked as far as its test below says.
TIGHTEST = "accreg audit lemma-2.1 --tightest rate"  # tests/proofs/test_audit.py runs it
WHOLE_MODULE = "python -m accreg_proofs accreg_spec.results.cubic_newton"  # the audit's tests check its steps


def words(line):
    return shlex.split(line, comments=True)


def shell_lines(program):
    slow = [words(TIGHTEST), words(WHOLE_MODULE)]
    lines = [line for line in SHELL_LINES if words(line)[0] == program and words(line) not in slow]
    return pytest.mark.parametrize("line", lines, ids=lambda line: " ".join(words(line)[1:]))


def test_no_kind_of_example_goes_untested():
    assert {words(line)[0] for line in SHELL_LINES} == {"accreg", "make", "python"}
    languages = {
        name for page in PAGES for name in re.findall(r"^ *```(\w+)", page.read_text(), re.MULTILINE)
    }
    assert languages == {"python", "console", "sh", "json", "toml", "text"}


@pytest.fixture
def own_files(tmp_path, monkeypatch):
    """Small stand-ins for the reader's files. The features are small too, which keeps a schedule short."""
    monkeypatch.chdir(tmp_path)
    A, b = np.array([[1, 2], [3, -1], [-2, 0.5], [1, 1]]), np.array([1, -1, 1, -1])
    np.savetxt("mydata.csv", np.c_[A / 100, b], delimiter=",", header="u,v,y", comments="")
    shutil.copy("mydata.csv", "longley.csv")
    Path("heart_scale").write_text("".join(f"{y} 1:{u} 2:{v}\n" for (u, v), y in zip(A, b, strict=True)))
    Path("Filip.dat").write_text("Data: y x\n" + "".join(f"{t % 3} {t / 8}\n" for t in range(-6, 7)))
    Path("problem.json").write_text(json.dumps({"kind": "quadratic", "Q": [[2]], "c": [1]}))
    return A, b


@shell_lines("accreg")
def test_shell_commands(line, own_files, monkeypatch, capsys):
    """A whole audit takes a minute, and tests/proofs runs one. Here the paper has a single result."""
    monkeypatch.setattr("accreg_spec.results.MODULES", {"lemma-3.1": "power_regularizer"})
    monkeypatch.setattr("accreg_proofs.parallel._MOST_WORKERS", 1)
    if "iterates.csv" in line:
        rows = CUBIC.cubic_ar(CUBIC.logistic(*own_files, 0.01), np.zeros(2), 2, 3, 0.1)
        np.savetxt("iterates.csv", [row["x"] for row in rows], delimiter=",")
    assert run(words(line)[1:]) == due_status(line), capsys.readouterr().err
    assert "--report" not in line or Path(words(line)[-1]).stat().st_size


def test_the_tightest_example_reaches_its_search(monkeypatch):
    def search(named, results, checker):
        raise SystemExit((str(named.constant.printed), [result.id for result in results]))

    monkeypatch.setattr("accreg_proofs.tuning.supported_range", search)
    assert words(TIGHTEST) in map(words, SHELL_LINES)
    with pytest.raises(SystemExit) as stop:
        run(words(TIGHTEST)[1:])
    assert stop.value.code == ("80", ["lemma-2.1"])


@shell_lines("python")
def test_module_commands(line, monkeypatch, capsys):
    """The example of a whole module is this command without its last word."""
    from accreg_proofs.__main__ import main

    assert words(line)[:-1] == words(WHOLE_MODULE)
    monkeypatch.setattr(sys, "argv", words(line)[2:])
    assert main() == 0 and re.search(r"^[1-9]\d* proved", capsys.readouterr().out, re.MULTILINE)


@pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")
@shell_lines("make")
def test_make_targets(line, monkeypatch):
    """They install, test or time, so make only prints the recipe. The benchmarks read their options."""
    done = subprocess.run([*words(line), "--dry-run"], capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0 and ".venv/bin/" in done.stdout, done.stderr
    if words(line)[1] == "bench":
        monkeypatch.syspath_prepend(ROOT)
        from benchmarks import __main__ as benchmarks

        tables = []
        monkeypatch.setattr(benchmarks, "_print_table", lambda headings, rows: tables.append(headings))
        monkeypatch.setattr(sys, "argv", words(re.search(r"-m (benchmarks.*)", done.stdout)[1]))
        benchmarks.main()
        assert tables


@pytest.mark.parametrize("language", ["json", "toml"])
def test_example_files(language, own_files):
    examples = [block for page in PAGES for block in blocks(page, language)]
    assert examples
    for example in examples:
        Path("example").write_text(example)
        if "accreg-trace" in example:  # it shows only the first rows
            report = accreg.validate("example")
            assert report.rows and report.first_deviation is None
        else:
            assert accreg.minimize(accreg.load("example")).status == "converged"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@every_page
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.DOTALL)
    for target, anchor in re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)", prose):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not anchor or anchor in anchors(path), f"{target}#{anchor}"


def test_the_readme_lists_every_page_and_the_api_page_every_name():
    assert not [page.name for page in PAGES[1:] if f"docs/{page.name}" not in PAGES[0].read_text()]
    assert not [name for name in accreg.__all__ if f"`{name}" not in (ROOT / "docs" / "api.md").read_text()]
