// SPDX-License-Identifier: MIT
#include "frequency.h"

#include "core/common/text.h"
#include "core/common/words.h"

/*
 * What is no rate such as "2 issues a year" or just "weekly". Whatever comes out more than once a
 * week is barcoded as a daily, and GS1 gives any other interval a running number.
 */
static const struct {
	enum periodicity periodicity;
	const char *language;
	const char *spellings;
} names[] = {
	{ DAILY, "en", "weekdays|semi-weekly|every weekday|daily newspaper" },
	{ DAILY, "cs", "deník|deníky|denní|denně" },
	{ DAILY, "sk", "denník|denný|denne" },
	{ DAILY, "uk",
	  "щоденно|щоденна|щоденний|щоденне|"
	  "щоденні|щоденник|щодня|"
	  "кількома випусками на тиждень" },
	{ DAILY, "vi", "nhật báo|báo ngày|vài số một tuần" },
	{ DAILY, "de", "Tageszeitung|werktäglich" },
	{ DAILY, "it",
	  "quotidiano|quotidiana|giornaliero|giornaliera|bisettimanale|"
	  "trisettimanale" },
	{ DAILY, "ro", "cotidian|zilnic|bisăptămânal" },
	{ DAILY, "pl", "dziennik|codziennie|codzienny" },
	{ WEEKLY, "cs", "týdeník|týdeníky" },
	{ WEEKLY, "sk", "týždenník" },
	{ WEEKLY, "uk",
	  "щотижня|щотижнево|щотижнева|"
	  "щотижневий|щотижневе|щотижневик|"
	  "щотижневі|тижневик" },
	{ WEEKLY, "vi", "tuần báo|báo tuần|tuần san" },
	{ WEEKLY, "de", "Wochenzeitung|Wochenzeitschrift" },
	{ WEEKLY, "it", "settimanale" },
	{ WEEKLY, "ro", "săptămânal" },
	{ WEEKLY, "pl", "tygodnik|cotygodniowo" },
	{ FORTNIGHTLY, "en", "fortnight|bi-weekly|every fortnight" },
	{ FORTNIGHTLY, "cs",
	  "čtrnáctideník|dvoutýdeník|čtrnáctidenní|čtrnáctidenně|"
	  "čtrnáctideníky|14deník|ob týden|obtýdeník" },
	{ FORTNIGHTLY, "sk", "dvojtýždenník|dvojtýždenne|dvojtýždenný" },
	{ FORTNIGHTLY, "uk",
	  "двотижневик|двотижневий|"
	  "двотижнева|щодва тижні" },
	{ FORTNIGHTLY, "de", "vierzehntägig|vierzehntäglich|vierzehntaegig" },
	{ FORTNIGHTLY, "it", "quattordicinale" },
	{ FORTNIGHTLY, "pl", "dwutygodnik|dwutygodniowo" },
	{ MONTHLY, "cs", "měsíčník|měsíčníky" },
	{ MONTHLY, "sk", "mesačník" },
	{ MONTHLY, "uk",
	  "щомісяця|щомісячно|щомісячна|"
	  "щомісячний|щомісячне|щомісячник|"
	  "щомісячники|місячник" },
	{ MONTHLY, "vi", "nguyệt san" },
	{ MONTHLY, "de", "mtl.|Monatsschrift|Monatszeitschrift" },
	{ MONTHLY, "it", "mensile" },
	{ MONTHLY, "ro", "lunar" },
	{ MONTHLY, "pl", "miesięcznik|comiesięcznie" },
	{ BIMONTHLY, "cs", "dvouměsíčník|dvouměsíčníky|dvouměsíčně|dvouměsíční" },
	{ BIMONTHLY, "sk", "dvojmesačník|dvojmesačne|dvojmesačný" },
	{ BIMONTHLY, "uk",
	  "двомісячник|двомісячний|"
	  "щодва місяці" },
	{ BIMONTHLY, "it", "bimestrale" },
	{ BIMONTHLY, "ro", "bimestrial" },
	{ BIMONTHLY, "pl", "dwumiesięcznik|dwumiesięcznie" },
	{ QUARTERLY, "cs", "čtvrtletník|čtvrtletníky|kvartálně" },
	{ QUARTERLY, "sk", "štvrťročník" },
	{ QUARTERLY, "uk",
	  "щокварталу|щоквартально|"
	  "щоквартальна|щоквартальний|"
	  "щоквартальне|щоквартальник|"
	  "щоквартальні|квартальник" },
	{ QUARTERLY, "vi", "quý san" },
	{ QUARTERLY, "de", "quartalsweise|Vierteljahresschrift" },
	{ QUARTERLY, "it", "trimestrale" },
	{ QUARTERLY, "ro", "trimestrial" },
	{ QUARTERLY, "pl", "kwartalnik" },
	{ SEASONAL, "en", "seasonally|season|every season" },
	{ SEASONAL, "cs", "sezónní|sezónně" },
	{ SEASONAL, "sk", "sezónny" },
	{ SEASONAL, "uk",
	  "сезонно|сезонний|сезонне|"
	  "сезонна|сезонні" },
	{ SEASONAL, "vi", "theo mùa" },
	{ SEASONAL, "de", "saisonal" },
	{ SEASONAL, "it", "stagionale" },
	{ SEASONAL, "pl", "sezonowo|sezonowy" },
	{ HALF_YEARLY, "en", "semi-annual|semi-annually|bi-annual|bi-annually|semi-yearly" },
	{ HALF_YEARLY, "cs", "pololetník|pololetníky|půlročník" },
	{ HALF_YEARLY, "sk", "polročník" },
	{ HALF_YEARLY, "uk",
	  "щопівроку|піврічник|піврічний|"
	  "піврічне" },
	{ HALF_YEARLY, "vi", "bán niên" },
	{ HALF_YEARLY, "it", "semestrale" },
	{ HALF_YEARLY, "ro", "semestrial" },
	{ HALF_YEARLY, "pl", "półrocznik" },
	{ ANNUAL, "en", "yearbook" },
	{ ANNUAL, "cs", "ročenka|ročenky" },
	{ ANNUAL, "uk",
	  "щороку|щорічно|щорічна|щорічний|"
	  "щорічне|щорічник|щорічники" },
	{ ANNUAL, "vi", "thường niên|niên san|niên giám" },
	{ ANNUAL, "de", "Jahrbuch" },
	{ ANNUAL, "it", "annuale|annuario" },
	{ ANNUAL, "ro", "anual" },
	{ ANNUAL, "pl", "rocznik|corocznie" },
	{ NUMBERED, "en",
	  "number|sequential|irregular|irregularly|completely irregular|"
	  "occasional|occasionally|varies|frequency varies|special|specials|"
	  "special issue|one-shot|one-off|partwork|continuous|continuously|"
	  "continuously updated|tri-annual|tri-annually|"
	  "biennial|biennially|triennial|triennially" },
	{ NUMBERED, "cs",
	  "nepravidelně|nepravidelný|nepravidelná|nepravidelné|"
	  "občasník|speciál|číslovaný" },
	{ NUMBERED, "sk", "špeciál|príležitostne" },
	{ NUMBERED, "uk",
	  "нерегулярно|нерегулярне|"
	  "нерегулярний|нерегулярна|"
	  "неперіодичне|спецвипуск|"
	  "особливою періодичністю|"
	  "невизначеною періодичністю" },
	{ NUMBERED, "vi",
	  "không định kỳ|bất định kỳ|không thường kỳ|"
	  "đặc san|khoảng thời gian đặc biệt" },
	{ NUMBERED, "de",
	  "unregelmäßig|unregelmässig|unregelmaessig|"
	  "Sonderheft|Sonderausgabe|fortlaufend" },
	{ NUMBERED, "it",
	  "irregolare|aperiodico|quadrimestrale|"
	  "biennale|speciale|numero unico" },
	{ NUMBERED, "ro", "neregulat|neregulată" },
	{ NUMBERED, "pl",
	  "nieregularnie|nieregularny|nieregularne|nieregularnik|"
	  "wydanie specjalne" },
	{ TWICE_MONTHLY, "en", "semi-monthly|half-monthly" },
	{ TCVN_HALF_MONTHLY, "vi",
	  "nửa tháng|bán nguyệt san|nửa tháng/kỳ|"
	  "nửa tháng một kỳ|nửa tháng 1 kỳ" },
	{ TWICE_MONTHLY, "de", "halbmonatlich" },
	{ TWICE_MONTHLY, "it", "quindicinale|bimensile" },
	{ TWICE_MONTHLY, "ro", "bilunar" },
	{ TWICE_MONTHLY, "pl", "półmiesięcznik" },
};

/* The standards put such words around the frequency, as in "sezónní vydání". */
static const char leading_words[] = "видання|з|із|періодичністю|"
				    "xuất bản phẩm";
static const char trailing_words[] = "vydání|видання|періодика";

enum role {
	/* A length of time. */
	SPAN,
	/* Makes the count before it one of issues. */
	ISSUES,
	COUNT,
	FILLER,
};

/* The parts of a rate, in the same languages. */
static const struct token {
	enum role role;
	int count;
	struct span span;
	const char *spellings;
} tokens[] = {
	{ SPAN, .span = { 1, 0 },
	  .spellings = "day|days|daily|den|dny|dní|dnů|denně|denní|deň|день|"
		       "дні|днів|ngày|Tag|Tage|täglich|tägig|taeglich|taegig|"
		       "giorno|giorni|dzień|dziennie" },
	{ SPAN, .span = { 7, 0 },
	  .spellings = "week|weeks|weekly|týden|týdny|týdnů|týdně|týdenní|"
		       "týždeň|týždne|týždenne|týždenný|тиждень|"
		       "тижні|тижнів|tuần|Woche|Wochen|wöchentlich|"
		       "woechentlich|settimana|settimane|tydzień|tygodniu|tygodnie|"
		       "tygodni|tygodniowo" },
	{ SPAN, .span = { 0, 1 },
	  .spellings = "month|months|monthly|měsíc|měsíce|měsíců|měsíčně|"
		       "měsíční|mesiac|mesiace|mesiacov|mesačne|mesačný|"
		       "міс|місяць|місяці|місяців|tháng|Monat|Monate|"
		       "monatlich|mese|mesi|miesiąc|na miesiąc|miesiącu|miesiące|miesięcy|"
		       "miesięcznie" },
	{ SPAN, .span = { 0, 3 },
	  .spellings = "quarter|quarters|quarterly|čtvrtletí|čtvrtletně|štvrťrok|"
		       "štvrťročne|štvrťročný|квартал|quý|Quartal|"
		       "vierteljährlich|vierteljaehrlich|trimestre|kwartał|kwartale|"
		       "kwartalnie" },
	{ SPAN, .span = { 0, 6 },
	  .spellings = "half-year|half-yearly|pololetí|pololetně|půlročně|polrok|"
		       "polročne|polročný|півроку|півріччя|nửa năm|"
		       "Halbjahr|halbjährlich|halbjaehrlich|semestre|pół roku|"
		       "półrocznie" },
	{ SPAN, .span = { 0, 12 },
	  .spellings = "year|years|yearly|annual|annually|annum|yr|rok|roku|roky|ročně|"
		       "roční|ročný|рік|роки|năm|Jahr|Jahre|jährlich|"
		       "jaehrlich|anno|anni|lata|rocznie" },
	{ ISSUES, .spellings = "x|/|time|times|issue|issues|no|nos|numbers|krát|čísel|čísla|"
			       "číslo|vydání|раз|рази|разів|номер|"
			       "номери|номерів|випуски|випусків|kỳ|"
			       "số|lần|mal|Ausgaben|Hefte|volta|volte|numeri|uscite|razy|"
			       "numery|numerów|wydań" },
	{ ISSUES, .count = 1, .spellings = "once|jednou|einmal|raz|один раз" },
	{ ISSUES, .count = 2, .spellings = "twice|двічі" },
	{ ISSUES, .count = 3, .spellings = "thrice|тричі" },
	{ COUNT, .count = 1, .spellings = "one|jeden|một|una|uno" },
	{ COUNT, .count = 2, .spellings = "two|other|dva|dvě|два|hai|zwei|due|dwa|dwie" },
	{ COUNT, .count = 3, .spellings = "three|tři|три|ba|drei|tre|trzy" },
	{ COUNT, .count = 4, .spellings = "four|čtyři|štyri|чотири|bốn|vier|quattro|cztery" },
	{ COUNT, .count = 5, .spellings = "five|pět|п’ять|fünf|cinque|pięć" },
	{ COUNT, .count = 6, .spellings = "six|šest|шість|sáu|sechs|sei|sześć" },
	{ COUNT, .count = 8, .spellings = "eight" },
	{ COUNT, .count = 9, .spellings = "nine" },
	{ COUNT, .count = 10, .spellings = "ten|zehn" },
	{ COUNT, .count = 11, .spellings = "eleven" },
	{ COUNT, .count = 12, .spellings = "twelve|zwölf" },
	{ FILLER, .spellings = "a|per|every|each|in|za|do|každý|každé|každých|на|в|у|"
			       "кожні|кожен|hàng|hằng|mỗi|alle|jede|im|pro|al|all|"
			       "l|ogni|co|w|na" },
};

static const char *const marc_letters[] = {
	[DAILY] = "d|c|i",	  [WEEKLY] = "w",	 [FORTNIGHTLY] = "e", [MONTHLY] = "m",
	[BIMONTHLY] = "b",	  [QUARTERLY] = "q",	 [HALF_YEARLY] = "f", [ANNUAL] = "a",
	[NUMBERED] = "g|h|j|k|t", [TWICE_MONTHLY] = "s",
};

/* What has been read of a rate. A count waits for the word that says what it counts. */
struct rate {
	int issues;
	int count;
	struct span all;
};

static enum periodicity periodicity_of(int issues, struct span all)
{
	if (!issues || (!all.days && !all.months))
		return PERIODICITY_UNKNOWN;
	/* A year has 52 or 53 weeks, and so 26 or 27 fortnights. */
	if (all.months == 12 && (issues == 26 || issues == 52 || issues == 53))
		return issues == 26 ? FORTNIGHTLY : WEEKLY;
	if (all.days ? all.days < 7 * issues : issues >= 8 * all.months)
		return DAILY;
	for (int i = WEEKLY; i < NUMBERED; i++)
		if (periodicity_span(i).days * issues == all.days &&
		    periodicity_span(i).months * issues == all.months)
			return i;
	return issues == 2 * all.months ? TWICE_MONTHLY : NUMBERED;
}

static const struct token *take_token(const char **key)
{
	const struct token *found = NULL;
	size_t longest = 0;

	for (size_t i = 0; i < ARRAY_SIZE(tokens); i++) {
		size_t len = words_prefix(*key, tokens[i].spellings);

		if (len > longest) {
			longest = len;
			found = &tokens[i];
		}
	}
	*key += longest;
	return found;
}

/* False if @token cannot stand here. */
static bool add_token(struct rate *rate, const struct token *token)
{
	int count = rate->count;

	if (token->count && count)
		return false;
	if (token->role == COUNT) {
		rate->count = token->count;
	} else if (token->role == ISSUES && (count || token->count)) {
		if (rate->issues)
			return false;
		rate->issues = count ?: token->count;
		rate->count = 0;
	} else if (token->role == SPAN) {
		if (rate->all.days || rate->all.months)
			return false;
		count = count ?: 1;
		rate->all = (struct span){ token->span.days * count, token->span.months * count };
		rate->count = 0;
	} else if (count && !rate->issues) {
		/* "4 a year" */
		rate->issues = count;
		rate->count = 0;
	}
	return true;
}

/* "every 2 weeks", "6x ročně", "2 tháng/kỳ", or Koha's "1/3 weeks". */
static enum periodicity parse_rate(const char *key)
{
	struct rate rate = { 0 };

	while (*key) {
		size_t digits = strspn(key, "0123456789");
		struct token number = { COUNT,
					.count = digits <= 3 ? (int)text_number(key, digits) : 0 };
		const struct token *token = digits ? &number : take_token(&key);

		key += digits;
		if (!token || (digits && !number.count) || !add_token(&rate, token))
			return PERIODICITY_UNKNOWN;
	}
	return rate.count ? PERIODICITY_UNKNOWN : periodicity_of(rate.issues ?: 1, rate.all);
}

static enum periodicity parse_key(const char *key, bool may_be_rate)
{
	for (int i = DAILY; i < PERIODICITIES; i++)
		if (words_find(key, periodicity_name(i)))
			return i;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (words_find(key, names[i].spellings))
			return names[i].periodicity;
	return may_be_rate ? parse_rate(key) : PERIODICITY_UNKNOWN;
}

static const char *trim_key(char *key)
{
	for (size_t len; (len = words_prefix(key, leading_words));)
		key += len;
	for (char *at = key; *at; at++) {
		if (words_find(at, trailing_words)) {
			*at = '\0';
			break;
		}
	}
	return key;
}

static enum periodicity parse_words(const char *text, size_t len)
{
	char key[WORDS_KEY_SIZE];
	bool may_be_rate = true;

	if (!words_key(text, len, key))
		return PERIODICITY_UNKNOWN;
	/* The key has lost the mark of a range or a decimal, as in "4-6 a year". */
	for (size_t i = 2; i < len; i++)
		if (text_is_digit(text[i - 2]) && strchr("-.,", text[i - 1]) &&
		    text_is_digit(text[i]))
			may_be_rate = false;
	return parse_key(key, may_be_rate) ?: parse_key(trim_key(key), may_be_rate);
}

enum periodicity frequency_parse(const char *text)
{
	/* Catalogues add notes: "Monthly (except July)", "Quarterly, 1998-". */
	return parse_words(text, strlen(text)) ?: parse_words(text, strcspn(text, "(,;"));
}

enum periodicity frequency_from_marc(const char *letter)
{
	char key[WORDS_KEY_SIZE];

	if (words_key(letter, strlen(letter), key))
		for (size_t i = DAILY; i < ARRAY_SIZE(marc_letters); i++)
			if (words_find(key, marc_letters[i] ?: ""))
				return i;
	return PERIODICITY_UNKNOWN;
}

enum periodicity frequency_from_rate(int issues, int units, const char *unit)
{
	char key[WORDS_KEY_SIZE];
	const char *rest = key;
	const struct token *token = words_key(unit, strlen(unit), key) ? take_token(&rest) : NULL;

	if (!token || *rest)
		return PERIODICITY_UNKNOWN;
	return periodicity_of(
		issues, (struct span){ token->span.days * units, token->span.months * units });
}
