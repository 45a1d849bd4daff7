"""Spelling, on the output of an imaginary detector."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from abetka.assembly.blocks import blocks_of
from abetka.geometry.characters import READINGS, Characters, Layer
from abetka.geometry.frame import Frame
from abetka.language.alphabet import CHARACTERS, RARE_CHARACTERS, shape_of
from abetka.language.case import UNEVEN
from abetka.language.hyphens import join_lines
from abetka.options import Options

FALSE_START = "\u200b"
"""The detector sees a word start here, though no gap parts the cells."""


def spelt(*pieces, heights=None, **options):
    """A string is seen for sure, and a dictionary is one character with its probabilities."""
    places = [
        p
        for piece in pieces
        for p in ([piece] if isinstance(piece, dict) else ({c: 1.0} for c in piece))
    ]
    cells, shapes, probabilities, starts, x, y, space = [], [], [], [], 0, 0, True
    for place in places:
        if " " in place or "\n" in place:
            x, y, space = (x + 8, y, True) if " " in place else (0, y + 25, True)
            continue
        if FALSE_START in place:
            space = True
            continue
        padding = READINGS - len(place)
        cells.append((x, y, x + 10, y + 21))
        shapes.append([*map(shape_of, place), *"~" * padding])
        probabilities.append([*place.values(), *[0] * padding])
        starts.append(float(space))
        x, space = x + 10, False
    cells, probabilities, no = (
        np.array(cells, float),
        np.array(probabilities),
        np.zeros(len(cells), bool),
    )
    heights = heights or [11 if own[0].islower() and own[0] not in UNEVEN else 15 for own in shapes]
    sizes = np.array([(8, height) for height in heights])
    characters = Characters(
        cells,
        cells,
        sizes,
        np.array(shapes),
        probabilities,
        probabilities.sum(axis=1),
        np.array(starts),
        no,
        no,
    )
    return "\n".join(
        block.text for block in blocks_of(Layer(characters, Frame((900, 900))), Options(**options))
    )


@pytest.mark.parametrize("lexicon", [True, False])
@pytest.mark.parametrize(
    "text",
    [
        "а сорока сіла на тин і кричала",
        "a copy of the cape",
        "у XIX столітті",
        "Розділ I про мову",
        "у I томі та на I курсі",
        "школа I-III ступенів у X–XI ст.",
        "за I, II та III квартали",
        "прочитав книгу. І тому пішов",
        "І класична музика стихла",
        "відкрийте звіт.pdf або Договір_final.docx",
        "пишіть на пошту:ivan@ukr.net про ПДВ(VAT)",
        "І тоді він пішов",
        "автор І. Франко",
        "відкрийте PDF-файл у Microsoft Office",
        "це була велика опе-\nра для всіх",
    ],
)
def test_each_word_gets_its_script(text, lexicon):
    assert spelt(text, lexicon=lexicon) == text


def test_the_language_settles_a_word_with_no_clue():
    assert (spelt("сор", languages="uk"), spelt("сор", languages="en")) == ("сор", "cop")


def test_the_lexicon_chooses_among_plausible_readings():
    doubtful = "the hous", {"c": 0.7, "e": 0.3}
    assert (spelt(*doubtful), spelt(*doubtful, lexicon=False)) == ("the house", "the housc")
    assert spelt("the hous", {"c": 0.999, "e": 0.001}) == "the housc"


@pytest.mark.parametrize("mark", "])!*")
def test_a_sure_letter_does_not_become_a_mark_to_leave_a_commoner_word(mark):
    assert spelt("vitae the", {"l": 0.99, mark: 0.01}) == "vitae thel"


def test_a_sure_stop_does_not_become_a_letter_to_make_a_word():
    assert spelt("at ten a", {".": 0.99, "i": 0.01}, "m. sharp") == "at ten a.m. sharp"
    assert spelt("сіль і т. д", {".": 0.99, "і": 0.01}, ", мед") == "сіль і т. д., мед"
    assert spelt("at ten a", {".": 0.9}, "m. sharp") == "at ten a.m. sharp"


def test_a_clear_letter_among_marks_does_not_become_a_word():
    assert spelt("олія 5 ", {"л": 0.98, "я": 0.02}, "; мед") == "олія 5 л; мед"
    assert spelt("справа 17-", {"ц": 0.98, "у": 0.02}, ", том") == "справа 17-ц, том"
    assert spelt("Гнатюк ", {"Г": 0.8, "І": 0.2}, ". Т.") == "Гнатюк Г. Т."
    assert spelt("items (", {"c": 0.98, "s": 0.02}, ") and") == "items (c) and"


def test_a_word_does_not_open_with_a_closing_mark():
    assert spelt("by the ", {"I": 0.7, "l": 0.25, "!": 0.04}, "EA") == "by the IEA"


def test_a_faint_character_is_kept_only_if_it_completes_a_word():
    assert spelt("a win", {"d": 0.3}, "ow") == "a window"
    assert spelt("a win", {"i": 0.3}, "dow") == "a window"


def test_numbers_codes_and_names_are_not_made_words():
    assert spelt("room 5", {"0": 0.6, "O": 0.4}, {"5": 0.6, "S": 0.4}) == "room 505"
    assert spelt("code B", {"0": 0.95, "O": 0.05}, "OK") == "code B0OK"
    assert spelt("ask Wint", {"o": 0.9, "e": 0.1}, "rs") == "ask Wintors"


def test_a_clause_number_has_stops():
    assert spelt("2.2", {",": 0.7, ".": 0.3}, "23. мета") == "2.2.23. мета"


@pytest.mark.parametrize("name", ["О.Дорошенко", "І.Щербак", "УкрЦемент", "McQueen", "R.Jones"])
def test_a_capital_with_a_tail_is_no_small_capital(name):
    text = f"мама {name}"
    heights = [18 if c in "ДЩЦQ" else 15 if c.isupper() else 11 for c in text if c != " "]
    assert spelt(text, heights=heights) == text


def test_small_capitals():
    assert spelt("мама ВОДА", heights=[11] * 4 + [16, 12, 15, 12]) == "мама Вода"
    assert spelt("an INGREs", heights=[11, 11, 16, 12, 12, 12, 12, 12]) == "an Ingres"
    assert spelt("are FOUR", heights=[11] * 3 + [12] * 4) == "are four"
    assert spelt("ROOFs OF SPLIT", heights=[12] * 7 + [16, 12, 12, 12, 12]) == "ROOFS OF SPLIT"
    assert spelt("RUBENS") == spelt("RUBENs", heights=[15] * 6) == "RUBENS"
    assert spelt("ПОНАд", heights=[15, 15, 15, 15, 18]) == "ПОНАД"
    assert spelt("вАзА", heights=[15] * 4) == "ВАЗА"
    assert spelt("мама ФОП", heights=[11] * 4 + [23, 15, 15]) == "мама ФОП"
    assert spelt("PDFs", heights=[15, 15, 15, 11]) == "PDFs"


@pytest.mark.parametrize(
    ("seen", "height", "meant"),
    [
        ("КГ", 11, "кг"),
        ("Млн", 11, "млн"),
        ("список", 15, "СПИСОК"),
        ("список", 40, "список"),
        ("вАсиль", 11, "ВАСИЛЬ"),
        ("АКТ", 11, "АКТ"),
        ("Т", 11, "т"),
        ("Т", 15, "Т"),
    ],
)
def test_the_text_around_tells_the_case_of_equally_tall_letters(seen, height, meant):
    heights = [11] * 7 + [height] * len(seen)
    assert spelt("нам маса", "\n", seen, heights=heights).split()[-1] == meant


def test_a_capital_is_not_alone_beside_a_letter_that_hangs():
    assert spelt("нам маса", "\n", "Од.", heights=[11] * 7 + [15, 14, 2]).split()[-1] == "Од."


@pytest.mark.parametrize(("grade", "rival"), [("S", "5"), ("L", "1"), ("F", "Г"), ("N", "№")])
def test_a_sure_latin_grade_stays_among_ukrainian_cells(grade, rival):
    assert spelt("куртка зимова\n", {grade: 0.98, rival: 0.01}, "\nштани").split()[2] == grade
    assert spelt("куртка розміру ", {grade: 0.98, rival: 0.01}, " тепла").split()[2] == grade


@pytest.mark.parametrize(
    "text", ["фермент Од/л < 41", "напруга U = 220 В, час t = 5 с", "час\nс\n< 8"]
)
def test_a_unit_beside_an_operator_is_no_variable(text):
    assert spelt(text).split() == text.split()


def test_initials_and_apostrophes_are_not_dropped_to_make_a_word():
    assert spelt("автор ", {"Л": 0.9}, ".К. Мороз") == "автор Л.К. Мороз"
    assert spelt("здоров", {"’": 0.7}, "я") == "здоров’я"


@pytest.mark.parametrize(
    "text",
    [
        "приїхали Núñez і Zoë з міста Łódź",
        "сервер IBM, а також e-mail",
        "викиди CO₂ на 54 м² за статтею 212¹",
        "викиди зменшилися, а H₂O стало більше",
        "її сім’я",
    ],
)
def test_names_and_signs_among_ukrainian_words(text):
    assert spelt(text) == text


def test_a_stressed_vowel_is_one_class_and_two_code_points():
    stressed = {"а́": 1.0}, "мок і К", {"и́": 1.0}, "їв"
    assert spelt("старий з", *stressed) == "старий за́мок і Ки́їв"


def test_a_speck_is_not_an_accent():
    assert spelt("the h", {"ó": 0.7, "o": 0.3}, "use") == "the house"
    assert spelt("старий з", {"а́": 0.7, "а": 0.3}, "мок") == "старий замок"


def test_the_lexicon_does_not_strip_names_and_units():
    assert spelt("Gda", {"ń": 0.8, "n": 0.2}, "sk is a port") == "Gdańsk is a port"
    assert spelt("take 50 ", {"µ": 0.8, "p": 0.2}, "g") == "take 50 µg"


def test_a_letter_in_a_compound_need_not_be_a_word():
    assert spelt("або ", {"e": 0.97, "є": 0.03}, "-mail") == "або e-mail"
    assert spelt("вийшов ", {"з": 0.8, "3": 0.2}, "-під даху") == "вийшов з-під даху"


def test_a_lone_pictogram_is_no_one_letter_word():
    assert spelt("дар ", {"☐": 0.4, "\ufffd": 0.3, "в": 0.1}, " книги") == "дар \ufffd книги"
    assert spelt("дар ", {"в": 0.9, "\ufffd": 0.05}, " школі") == "дар в школі"


@pytest.mark.parametrize(("height", "word"), [(11, "мови"), (15, "МОВИ")])
def test_capitals_no_taller_than_the_small_letters_are_small(height, word):
    assert spelt("наша МОВИ", heights=[11] * 4 + [height] * 4) == f"наша {word}"


def test_one_false_capital_within_a_word_is_lowered():
    assert spelt("наша моВа", heights=[11] * 8) == "наша мова"


def test_a_lone_character_is_likelier_a_number_than_a_word():
    doubtful = {"З": 0.7, "3": 0.3}
    assert spelt(doubtful, ". Мета товариства") == "3. Мета товариства"
    assert spelt(doubtful, " метою захисту") == "З метою захисту"
    assert spelt(doubtful) == "3"


@given(
    st.lists(st.text(CHARACTERS + RARE_CHARACTERS, min_size=1, max_size=7), min_size=1, max_size=5)
)
def test_no_word_mixes_scripts(words):
    assert not re.search(
        "[A-Za-z][Ѐ-ӿ]|[Ѐ-ӿ]\u0301?[A-Za-z]|[\ue000-\ue004]", spelt(" ".join(words))
    )


@pytest.mark.parametrize(
    ("broken", "whole"),
    [
        ("будь-\nякий", "будь-який"),
        ("well-\nknown", "well-known"),
        ("хто-\nнебудь", "хто-небудь"),
        ("по-\nукраїнськи", "по-українськи"),
        ("науково-\nтехнічний", "науково-технічний"),
        ("Івано-\nФранківськ", "Івано-Франківськ"),
        ("1990-\nх", "1990-х"),
        ("по-\nвертатися", "повертатися"),
        ("будь-\nте", "будьте"),
        ("По-\nперше", "По-перше"),
        ("все-\nтаки", "все-таки"),
        ("як-\nот", "як-от"),
        ("тільки-\nно", "тільки-но"),
        ("замрія-\nно", "замріяно"),
        ("інфор-\nмація", "інформація"),
        ("ІНФОР-\nМАЦІЯ", "ІНФОРМАЦІЯ"),
        ("with-\nout", "without"),
        ("one -\ntwo", "one - two"),
    ],
)
def test_hyphens_at_line_ends(broken, whole):
    assert join_lines(broken.split("\n")) == whole


def test_a_doubtful_initial_is_not_dropped_to_leave_a_common_word():
    assert spelt("Іваненко ", {"Р": 0.8}, {".": 0.75}, "В. працює") == "Іваненко Р.В. працює"


def test_a_numbered_part_has_a_number_and_not_a_preposition():
    assert spelt("Розділ ", {"3": 0.6, "З": 0.4}, ". Збирання") == "Розділ 3. Збирання"
    assert spelt("пише ", {"З": 0.9, "3": 0.1}, ". Мороз") == "пише З. Мороз"


def test_a_faint_chance_of_a_subscript_makes_no_formula():
    assert spelt("JALAN ANGSA", {",": 0.9, "₉": 0.002}) == "JALAN ANGSA,"
    assert spelt("pure H", {"₂": 0.4, ",": 0.6}, "O") == "pure H₂O"


def test_a_doubtful_stop_is_not_doubled():
    assert spelt("пан Струминський,", {",": 0.6}, " парох") == "пан Струминський, парох"
    assert spelt("і так далі..", {".": 0.6}) == "і так далі..."


@pytest.mark.parametrize(
    "line",
    [
        "it grows with y, and p < 0.05 in c cases",
        "нехай a + b < c, тоді",
        "шукаємо frontend і backend розробників",
        "працює Tesla у China",
    ],
)
def test_a_lone_letter_takes_the_script_of_its_sentence_on_a_page_of_two_languages(line):
    page = f"Компанії давно працюють у Європі\n{line}"
    assert spelt(page) == page


def test_an_english_reference_among_ukrainian_ones_keeps_its_look_alikes():
    page = "Гнатюк О. П. Основи права для всіх\nGreen A. B. History of maps. MA, pp. 17\nЛуцьк"
    assert spelt(page).split() == page.split()


@pytest.mark.parametrize("name", ["Audi A6", "Samsung A54,", "ГОСТ А6", "Google Карти"])
def test_a_model_keeps_the_script_of_its_make(name):
    assert spelt(f"купили в Toyota новий {name} для дому").count(name) == 1


@pytest.mark.parametrize(
    "name",
    [
        *["IBM", "«Oppo»,", "MP3", "BBC", "HTTP/2", "IBM-сумісний"],
        *["USB-C", "USB Type-C", "Model X", "Windows XP"],
        *["АТ", "Вх.", "ВХ 1234 АА", "Тор", "ТЕС", "Zoom-у", "Google О. Іванова"],
    ],
)
def test_look_alikes_take_the_script_that_ukrainian_text_gives_them(name):
    page = f"нам потрібен новий {name} для дому"
    assert spelt(page) == page


def test_a_row_of_lone_signs_holds_no_words():
    assert spelt({"1": 0.7, "і": 0.3}, " 2 ", {"3": 0.6, "з": 0.4}, " 4") == "1 2 3 4"


def test_a_cited_volume_is_no_initial():
    assert spelt("Вісник Т. ", {"3": 0.7, "З": 0.3}, ". С. 31") == "Вісник Т. 3. С. 31"


def test_a_sure_greek_sign_is_not_made_a_word():
    assert spelt("кут ", {"γ": 0.97, "у": 0.03}, " менший") == "кут γ менший"
    assert spelt("прав, ", {"α": 0.86, "а": 0.14}, " також") == "прав, а також"
    assert spelt("різниця ΔT мала") == "різниця ΔT мала"


def test_the_letters_of_an_equation_are_latin():
    assert spelt("знайдіть корінь х + 0,28х = 36") == "знайдіть корінь x + 0,28x = 36"
    assert spelt("тоді периметр Р = 2(а + b), отже") == "тоді периметр P = 2(a + b), отже"
    assert spelt("живе у будинку 28а") == "живе у будинку 28а"


@pytest.mark.parametrize(("after", "label"), [("2.", "1."), ("1.", "І.")])
def test_a_list_counts_on(after, label):
    read = spelt({"I": 0.97, "1": 0.02}, f". заповнити анкету\n{after} показати документ")
    assert read.split()[0] == label


@pytest.mark.parametrize(
    "others, digit",
    [
        ("4006381333931\n9780306406157", "9"),
        ("4006381333931", "0"),
        ("4006381333932\n9780306406158", "0"),
    ],
)
def test_a_check_digit_settles_a_doubt_only_among_barcodes(others, digit):
    read = spelt(f"{others}\n5", {"0": 0.9, "8": 0.07, "9": 0.03}, "01234123457")
    assert read.split() == [*others.split(), f"5{digit}01234123457"]


@pytest.mark.parametrize(
    "before, right, after",
    [
        ("FB123456<", "0", "UKR9001014F3001019<<<<<<<<<<<<<<08"),
        ("P<UKRVYHADANKO<<", "O", "LENA<<<<<<<<<<<<<<<<<<<<<<<"),
        ("IDUKR123456789", "0", "1990010112345<<"),
        ("9", "0", "01014F3001019UKR<<<<<<<<<<<8"),
        ("VYHADANKO<<", "O", "LENA<<<<<<<<<<<<<<"),
    ],
)
def test_a_passports_format_tells_zero_from_o(before, right, after):
    ring = {"0O".replace(right, ""): 0.9, right: 0.1}
    assert spelt(before, ring, after) == before + right + after


def test_a_lone_capital_within_a_sentence_is_not_made_a_small_word():
    assert spelt("це група ", {"Б": 0.7, "в": 0.2}, " для нас") == "це група Б для нас"


def test_units_and_numerals_stay_latin_among_cyrillic():
    assert spelt("нагріти до 25 °C, не більше") == "нагріти до 25 °C, не більше"
    assert (
        spelt("дивись глава ", {"V": 0.93, "У": 0.07}, ", пункт два") == "дивись глава V, пункт два"
    )


def test_a_name_keeps_its_crossed_letter_though_the_lexicon_has_it_plain():
    assert spelt("the town of Wroc", {"ł": 0.8, "l": 0.2}, "aw") == "the town of Wrocław"


def test_a_sign_that_ends_its_line_far_from_the_rest_is_no_preposition():
    doubtful = {"з": 0.44, "3": 0.39, "З": 0.17}
    assert spelt("Вступ", " " * 12, doubtful).split() == ["Вступ", "3"]
    assert spelt("разом ", doubtful) == "разом з"


def test_a_sure_latin_letter_does_not_become_a_sign_among_cyrillic():
    assert spelt("а далі написано P.", {"S": 0.98, "$": 0.02}, ". і підпис").split()[3] == "P.S."


def test_a_likely_sign_does_not_become_a_one_letter_word():
    assert spelt("ціна 3 ", {"€": 0.97, "є": 0.03}, " або більше") == "ціна 3 € або більше"


@pytest.mark.parametrize(
    "before, after, wanted",
    [
        ("до статуту. ", " боку замовника", "З"),
        ("того ж року. ", " боку замовника", "З"),
        ("див. табл. ", " нижче", "3"),
        ("том ", " із", "3"),
    ],
)
def test_a_sentence_may_open_with_the_preposition_but_a_reference_has_a_digit(
    before, after, wanted
):
    assert spelt(before, {"3": 0.6, "З": 0.4}, after) == before + wanted + after


@pytest.mark.parametrize(
    "text",
    [
        *["З 1 січня діє тариф", "Він стоїть. З 2020 року", "З 9:00 до 18:00 є прийом"],
        *["3 303 гривні до сплати", "3 12 місяців минуло", "Минув рік. 3 січня він пішов"],
    ],
)
def test_a_sentence_may_open_with_the_preposition_and_a_date(text):
    pieces = ({"3": 0.9, "З": 0.1} if c in "З3" else c for c in text)
    assert spelt(*pieces, lexicon=False) == text


def test_a_lone_capital_ze_after_a_small_letter_is_a_three():
    assert spelt("Додаток ", {"З": 0.9, "3": 0.1}, " до наказу") == "Додаток 3 до наказу"
    assert spelt("ДОГОВІР ", {"З": 0.9, "3": 0.1}, " БАНКОМ") == "ДОГОВІР З БАНКОМ"


@pytest.mark.parametrize(
    "text",
    [
        *[
            "згідно з п. 3 ч. 1",
            "вулиця Франка, 3, кв. 8",
            "будинок 3-А",
            "у 3-му класі",
            "до +3 °C",
            "степінь (-3)² дорівнює",
        ],
        *[
            "Минув рік. З того часу",
            "сума 5 грн. З них",
            "З-під снігу",
            "школа ім. З. Тулуб",
            "горить 20 с. З якою",
            "у XIX ст. З того часу",
            "ч. 1 ст. 3 Закону",
        ],
        *["у праці [3, с.3] та", "Урок 3: Вступ", "світовий Топ-3", "сорок м3", "поет Б.-З. Гай"],
        *["вага 3кг, ціна 30грн", "Зміни набули сили. Згода є"],
        *["буд. 3б, кв. 3.", "автори Бойко О. З. та З. П. Гнатюк"],
    ],
)
@pytest.mark.parametrize("digit", [0.2, 0.45])
def test_what_stands_around_tells_three_from_its_letter(text, digit):
    pieces = ({"З": 1 - digit, "3": digit} if c in "З3" else c for c in text)
    assert spelt(*pieces) == text


@pytest.mark.parametrize("before, word", [("на греблі. ", "Збори"), ("на 5 грн. ", "збори")])
def test_a_doubtful_letter_is_a_capital_after_a_sentence_but_not_an_abbreviation(before, word):
    assert spelt(before, {"з": 0.85, "З": 0.15}, "бори") == before + word


@pytest.mark.parametrize(
    ("start", "accented", "bare", "end"),
    [("Ma", "ł", "l", "gorzata"), ("Timi", "ș", "s", "oara"), ("Dvo", "ř", "r", "ák")],
)
def test_a_known_name_takes_an_accent_that_is_half_seen_but_not_one_unseen(
    start, accented, bare, end
):
    for probability, letter in ((0.3, accented), (0.004, bare)):
        place = {bare: 1 - probability, accented: probability}
        assert spelt(f"it is {start}", place, end) == f"it is {start}{letter}{end}"


def test_a_common_word_takes_no_accent_from_another_language():
    assert spelt("So. S", {"u": 0.7, "ü": 0.3}, "re it is") == "So. Sure it is"
    assert spelt("in Lond", {"o": 0.7, "ó": 0.3}, "n") == "in London"


def test_one_word_that_is_often_misread_does_not_bring_its_script_to_the_page():
    doubted, misread = [{"n": 0.6, "п": 0.4}, "o "], [{"п": 0.9995, "n": 0.0005}, "o "]
    read = spelt("all their answers were ", *(doubted * 2 + misread) * 6, "until then")
    assert read == f"all their answers were {'no ' * 18}until then"


def test_small_type_far_along_a_line_is_not_taken_for_small_capitals():
    heights = [11] * 8 + [10] * 4
    assert spelt("near as us", " ", "NOTE", heights=heights) == "near as us note"
    assert spelt("near as us", " " * 12, "NOTE", heights=heights).split()[-1] == "NOTE"


@pytest.mark.parametrize(
    "text", ["потужність 5 кВт", "тиск 3 кПа", "add 5 mL", "bought on eBay", "see www.GSA.gov"]
)
def test_a_tall_capital_within_a_small_word_stays(text):
    assert spelt(f"a man ran, {text}") == f"a man ran, {text}"


def test_an_abbreviation_keeps_its_small_letter_and_gains_no_digit():
    assert spelt("стаття К", {"3": 0.6, "З": 0.4}, "пП") == "стаття КЗпП"
    assert spelt("це ТзО", {"В": 0.95, "в": 0.05}) == "це ТзОВ"


def test_an_acronym_among_small_letters_is_not_made_a_word():
    unsure = {"I": 0.97, "l": 0.03}
    assert spelt("the mean and its C", unsure) == "the mean and its CI"


def test_the_ending_of_a_number_is_not_made_a_word():
    assert spelt("вона посіла 3-т", {"є": 0.99, "е": 0.01}, " місце") == "вона посіла 3-тє місце"


def test_a_likely_three_within_a_known_abbreviation_is_a_letter():
    three = {"3": 0.95, "З": 0.05}
    assert spelt("наказ МО", three, " України") == "наказ МОЗ України"
    assert spelt("формат А", three, " для друку") == "формат А3 для друку"


def test_a_clause_of_two_threes_is_no_initials():
    three = {"З": 0.6, "3": 0.4}
    assert spelt(three, ".", three, ". Строк дії") == "3.3. Строк дії"


def test_a_variable_brings_no_cyrillic_to_an_english_page():
    text = "the sum grows while x < 5 or y > 7 in this rule"
    assert spelt(text) == text


def test_the_lexicon_makes_no_words_of_names_in_code():
    doubtful = {"c": 0.8, "o": 0.2}
    assert spelt("we must g", doubtful, " there") == "we must go there"
    read = spelt("first = list(items)\nrest = filter(first)\nlast = g", doubtful, " or first")
    assert read.endswith("last = gc or first")


def test_a_tag_keeps_its_bracket():
    assert spelt("open it with ", {"<": 0.8, "«": 0.2}, "li here") == "open it with <li here"


def test_a_name_may_have_many_capitals():
    assert spelt("use PyArray", {"O": 0.6, "o": 0.4}, "bject") == "use PyArrayObject"


def test_code_is_spaced_by_its_widths():
    code = "first = list(items)\nrest = filter(first)\nlast = items.pop()"
    assert spelt(code.replace(".", "." + FALSE_START)) == code
    assert spelt(f"It ends.{FALSE_START}Then it begins.") == "It ends. Then it begins."


@pytest.mark.parametrize("rival", [".", "\ufffd"])
def test_a_latin_letter_does_not_become_a_mark_to_suit_its_neighbours(rival):
    assert spelt("та довжина ", {"L": 0.85, rival: 0.09}, " дуги") == "та довжина L дуги"


def test_pi_is_not_dropped_to_leave_a_number():
    assert spelt("a period of 2", {"π": 0.79, "n": 0.1}, ";") == "a period of 2π;"


def test_a_part_of_a_book_has_a_number():
    assert spelt("див. том ", {"З": 0.7, "3": 0.3}, ". С. 31") == "див. том 3. С. 31"
