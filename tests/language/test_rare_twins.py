import pytest

from abetka.language.readings import best_readings


@pytest.mark.parametrize("name, shape, rival", [("Zoë", "ё", "ē"), ("Anaïs", "ї", "î")])
def test_a_sure_diaeresis_in_a_latin_name_gives_way_to_no_other_accent(name, shape, rival):
    places = tuple(((c, 1.0),) if c.isascii() else ((shape, 0.95), (rival, 0.04)) for c in name)
    latin, _ = best_readings(places, None, False, False, 1)
    assert "".join(latin.characters) == name
