"""What the pages of `print_kinds.py` say."""

from abetka.language.lexicon import without_accents

LISTING = (
    "def __len__(self) -> int: return len(self._rows) * 2",
    "while (k < size && flags & 0x1F) { out[k] = in[k]; k++; }",
    '<li class="item"><b>Total</b></li>',
    "$ cd ~/src && make -j4 | tee build.log",
    "UPDATE stock SET price = 9.5 WHERE code != 'A1';",
    'const url = `${base}/api?page=${n}`; // "next" page',
)
LONE_WORDS = (
    *["київ", "список", "висновки", "вимоги", "звіт", "акт", "склад", "лист", "стиль", "шт.", "кг"],
    *["млн", "житло", "положення", "зміни", "гості", "зв’язок", "книги", "води", "василь", "тис."],
)
GOODS = ("Кабель мідний", "Пісок річковий", "Олива моторна", "Дріжджі сухі", "Глюкоза", "Фермент")
UNITS = ("м", "т", "л", "г", "с", "кг", "шт", "м²", "г/л", "Од/л", "мл")
GRADES = ("D", "F", "FX", "S", "L", "XL", "XS", "N", "R", "G", "DN", "LED", "USD")
PROSE = (
    "Весна того року прийшла до міста дуже рано, і всі вийшли подивитися на річку.",
    "Нарешті вода спала, а на березі лишилися старі дерева та чужий човен.",
    "Збори ухвалили перенести ярмарок на 17 травня 2031 року.",
    "Директор школи подякував усім, хто працював тієї ночі на греблі.",
    "Спершу полагодили міст, потім узялися за дорогу до млина.",
    "Оплату в сумі 2450 гривень отримано повністю.",
    "Люди ще довго згадували ту повінь.",
    "Тепер там росте молодий сад.",
)
SENTENCES = {
    "stress": (
        "Сільська́ доро́га веде́ до вели́кого о́зера, де росту́ть ве́рби.",
        "Ви́падок, чита́ння, нови́й, украї́нський, одина́дцять, фо́рзац.",
        "Мі́сто лежи́ть на рі́чці, а твоє́ село́ і моя́ ха́та за лі́сом.",
    ),
    "superscripts": (
        "Площа ділянки 120 м², а місткість бака 3,5 м³ за статтею 164¹.",
        "Закон¹ і постанова² діють від 2019 року³, див. частину 5¹⁰.",
        "The gas CO₂ fills 2 m³ and covers 45 km², as noted⁴ in 1998.⁵",
    ),
    "names": (
        "The route: Kraków, Gdańsk, Poznań, Wrocław, Plzeň, Győr.",
        "Letters from Antonín Novák, José Muñoz and Søren Møller.",
        "We met Małgorzata Wójcik, François Lefèvre and João Simões.",
        "Timișoara, Malmö, Århus, Šiauliai, Košice and Besançon.",
    ),
    "signs": (
        "Додайте ½ склянки цукру, ¾ ложки солі та 1¼ літра води.",
        "Температура ≤ 25 °C, вологість ≥ 40 %, допуск ± 0,5 мм.",
        "Ціна 120 ₴, або 3 €, або $4; див. § 12 і № 7.",
    ),
    "codes": (
        "Рахунок UA573052990000026004015011802, код 30601100.",
        "Пишіть на olena_01@example.org або https://example.org/a1?id=10",
        "Order 110-001 ships 01/11/2024 at 11:11, total $1,110.01.",
    ),
    "units": (
        "Спожито 171 кВт·год, потужність 5 кВт, тиск 2 МПа, струм 10 мА.",
        "Стаття 36 КЗпП стосується і ТзОВ, і ПрАТ, що посіло 3-тє місце.",
    ),
    "acronyms": (
        "The API of eBay and the IAS gave a 95% CI for 40 mL and 12 kWh.",
        "Write to the FBI or see www.GSA.gov for the UI of iOS.",
    ),
    "initials": (
        "Доповідали Кучер З. М., Бойко О. З. та З. П. Гнатюк.",
        "Накази МОЗ і ВООЗ надіслано до ЗСУ, ПФУ, ФОП і КЗ.",
        "Див. том 3. С. 31, п. 3 і буд. 3б, кв. 3.",
    ),
    "greek": (
        "The angle α is 30°, and β = 2π; the β-blocker gave ΔT = 2 K.",
        "Then σ = 0.3, λ = 550 nm, θ = 12°, R = 10 kΩ and χ² = 4.1, n.s.",
        "Кут γ менший за φ, а густина δ залежить від ω.",
    ),
    "two_languages": (
        "Компанії Apple і Google працюють у Європі, а Tesla у Китаї.",
        "The value of x grows with y, and p < 0.05 for a group of c cases.",
        "Ми шукаємо frontend і backend розробників, а також тестувальника.",
        "Нехай a + b < c, тоді нерівність справджується.",
    ),
    "separators": (
        "Home | About us | Contact | Help",
        "Posted 5 min ago · 3 comments · 12 likes",
        "{As amended by the Act of 17.07.2020}",
        "Save it in C:\\Users\\anna if x < 5 or y > 7, in ~20 minutes.",
    ),
    "numbering": (
        *["3. Строк дії договору", "3) заява про вступ;", "3.3. З боку замовника"],
        *["13. Зміни до статуту", "Додаток 3 до наказу", "Розділ III, глава V, том II"],
    ),
}
SENTENCES["bare_names"] = tuple(map(without_accents, SENTENCES["names"]))
