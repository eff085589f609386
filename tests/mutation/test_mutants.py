from mutation.mutants import mutants

SOURCE = """
LIMIT = 7

class Check:
    @property
    def verdict(self) -> "proved":
        if self.size < LIMIT:
            return "undecided"
        raise ValueError(1 + 1)
"""


def verdict(code, size):
    names = {}
    exec(code, names)
    check = names["Check"]()
    check.size = size
    try:
        return check.verdict
    except ValueError:
        return None


def test_each_mutant_makes_one_change_and_properties_and_constants_have_theirs():
    found = {
        mutant.name: (mutant.at_import, [verdict(mutant.compiled("source"), size) for size in (6, 7, 8)])
        for mutant in mutants(SOURCE)
    }
    assert found == {
        "module: LIMIT = 7 [7 -> 8]": (True, ["undecided", "undecided", None]),
        "Check.verdict: self.size < LIMIT [Lt -> LtE]": (False, ["undecided", "undecided", None]),
        "Check.verdict: self.size < LIMIT [Lt -> GtE]": (False, [None, "undecided", "undecided"]),
        "Check.verdict: return 'undecided' [undecided -> proved]": (False, ["proved", None, None]),
    }
