"""The words of program listings, terminals and logs, which have more signs than letters."""

import re
from collections.abc import Iterator
from random import Random

from abetka.datasets.synthetic.text import filled, frequent_word

# ¤ is a name, § a value and ± an operator.
PHRASES = (
    *["¤ = §", "¤ ± §", "¤ ± §;", "(¤ ± §)", "¤(§)", "¤(§);", "¤(¤, §):", "¤();", "¤.¤()", "¤.¤.¤"],
    *["¤[§]", "¤[§:-§]", "[§, §],", "{§}", "{ ¤ }", "{¤: §}", "§},", "¤++)", "¤--;", "!¤", "&¤"],
    *["*¤", "**¤", "¤->¤", "¤::¤", "¤<¤>", "¤ -> ¤:", "() => {", "});", "} else {", "@¤", "¤?.¤"],
    *['"¤": §,', '"""¤', '¤."""', "'''¤", "`¤`", "`${¤}`", "# ¤", "// ¤", "/* ¤ */", "#¤", "%¤"],
    *["<¤>", "</¤>", '<¤ ¤="¤">', "<a", "¤</a>", "<p>¤", "<¤/>", "<!-- ¤ -->", "__¤__", "_¤"],
    *["<¤", "<¤", "<li>", "<img", "<link", "¤ != §", "¤ !== ¤", "¤ ? § : §", "__¤__(¤)"],
    *["¤.¤.¤(§)", "¤.¤", "¤._¤", "(¤)(¤)", "¤[§][§]", "(*¤)", "¤.__¤__", "__¤", "¤->¤;", "¤1,"],
    *["#¤", "#¤", "¤ \\", "; \\", "|| ¤", "{{ ¤ }}", "</¤><¤>", "0;", "§%;", "0px", '¤)."""'],
    *["¤.¤", "¤).¤", "¤ == '':", '¤ = ""', "¤ !¤;", "¤IO¤", "¤Object"],
    *["$ ¤", "$¤", "$(¤)", "ls -l", "-¤", "--¤", "--¤=§", "| ¤", "~/¤", "~/.¤", "./¤", "../¤/¤"],
    *[".¤", "*.¤", "¤:~$", ">>> ¤", "'^¤$'", "[^¤]+", "¤\\n", "C:\\¤>", "[¤]", "¤.io.IO¤:"],
    *["/¤", "/¤/¤", "/¤/¤/¤", "¤@¤:~/¤$", "¤:~/¤$", "¤~§", "§ § §", "§ §", "+ ¤", "- ¤", "++--"],
)
LONE_SIGNS = (
    *"}}}}{{)]\\\\#3",
    *["};", "});", "},", "),", ");", "],", "/*", "*/", "//", *['"""'] * 3],
)
"""Each may have a line to itself."""
OPERATORS = "= == != <= >= < < > > + - * / % += -= && || | & ^ << >> := === ? :"
VALUES = (
    *["0", "1", "d", "Dd", "Ddd", "-1", "0.d", "D.d", "0xdd", "0xFF", "0xdF0d", "1e-D", "vD.d.Dd"],
    *["Ddd.0.0.1", "20dd-0D-1dT1d:0d:3dZ", "'a'", "'a'", '"a"', "''", '""', "[]", "{}"],
    *["DdG", "D.dG", "DddM", "D.dK", "Dd%", "D~a"],
)
KEYWORDS = (
    "if if else elif for while in is not or and return def class import from as with let var const"
    " int void null nil None true false self this new try fn func public static print len list all"
    " SELECT FROM WHERE JOIN ON INFO ERROR NULL id ID URL sudo git cd ls ll cat grep pip install"
)


def listing(rng: Random) -> Iterator[str]:
    fillers = {"¤": _name, "§": _value, "±": lambda rng: rng.choice(OPERATORS.split())}
    while True:
        if rng.random() < 0.25:
            yield rng.choice(KEYWORDS.split())
        yield from re.sub("[¤§±]", lambda sign: fillers[sign[0]](rng), rng.choice(PHRASES)).split()


def _name(rng: Random) -> str:
    first, second = (frequent_word("en", rng, "^[a-z]+$")[: rng.randint(2, 7)] for _ in range(2))
    forms = first[0], first.title(), first + second.title(), f"{first}_{second}"
    return rng.choice([first, first, first, *forms, forms[-1].upper(), rng.choice("ijlnx")])


def _value(rng: Random) -> str:
    if rng.random() < 0.55:
        return filled(rng.choice(VALUES), "en", rng)
    return rng.choice(["{}", "{}", "'{}'", '"{}"']).format(_name(rng))
