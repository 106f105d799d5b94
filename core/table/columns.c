// SPDX-License-Identifier: MIT
#include "columns.h"

#include "core/common/text.h"
#include "core/common/words.h"

#define RANKS_A_ROW 64
/* "Price (case)" may be of something else, so any plain name goes first. */
#define RANKS_FOR_A_REMARK 100000

const char column_choices_expected[] =
	"our column, a colon and the file's name for it, as in title:Bezeichnung, code:Art.-Nr.";

static const struct {
	const char *name;
	const char *other;
} own_names[COLUMNS] = {
	[COLUMN_CODE] = { "code", "" },
	[COLUMN_GTIN] = { "gtin", "gtin-13" },
	[COLUMN_EAN] = { "ean", "ean-13" },
	[COLUMN_UPC] = { "upc", "" },
	[COLUMN_ISBN13] = { "isbn-13", "" },
	[COLUMN_ISBN] = { "isbn", "" },
	[COLUMN_ISBN10] = { "isbn-10", "" },
	[COLUMN_ISMN] = { "ismn", "" },
	[COLUMN_ISSN] = { "issn", "" },
	[COLUMN_BARCODE] = { "barcode", "" },
	[COLUMN_PRINT_ID] = { "print_identifier", "" },
	[COLUMN_ONLINE_ID] = { "online_identifier", "" },
	[COLUMN_MORE_CODES] = { "code", "" },
	[COLUMN_YET_MORE_CODES] = { "code", "" },
	[COLUMN_SKU] = { "sku", "" },
	[COLUMN_VARIANT] = { "variant", "" },
	[COLUMN_TITLE] = { "title", "" },
	[COLUMN_PUBLISHER] = { "publisher", "" },
	[COLUMN_PERIODICITY] = { "periodicity", "" },
	[COLUMN_FREQUENCY] = { "frequency", "" },
	[COLUMN_MARC_FREQUENCY] = { "marc_frequency", "" },
	[COLUMN_UNIT] = { "unit", "" },
	[COLUMN_UNITS_PER_ISSUE] = { "unitsperissue", "" },
	[COLUMN_ISSUES_PER_UNIT] = { "issuesperunit", "" },
	[COLUMN_PROFILE] = { "profile", "" },
	[COLUMN_KIND] = { "kind", "" },
	[COLUMN_WEEKDAY] = { "weekday", "" },
	[COLUMN_ADDON5] = { "addon5", "" },
	[COLUMN_LEAD_DAYS] = { "lead_days", "" },
	[COLUMN_OFF_SALE_DAYS] = { "off_sale_days", "" },
	[COLUMN_PRICE] = { "price", "" },
	[COLUMN_CURRENCY] = { "currency", "" },
	[COLUMN_ADDON2] = { "addon2", "" },
	[COLUMN_ADDON] = { "addon", "" },
	[COLUMN_DATE] = { "date", "" },
	[COLUMN_QUANTITY] = { "quantity", "" },
	[COLUMN_REFUNDED] = { "quantity_refunded", "" },
	[COLUMN_STATUS] = { "status", "" },
	[COLUMN_SUPPLIER] = { "supplier", "" },
	[COLUMN_ISSUE] = { "issue", "" },
	[COLUMN_ISSUE_START] = { "issue_start", "" },
	[COLUMN_ISSUE_END] = { "issue_end", "" },
	[COLUMN_ON_SALE] = { "on_sale", "" },
	[COLUMN_RECALL] = { "recall", "" },
	[COLUMN_DEADLINE] = { "deadline", "" },
	[COLUMN_DELIVERED] = { "delivered", "" },
	[COLUMN_NET_PRICE] = { "net_price", "" },
	[COLUMN_DISCOUNT] = { "discount", "" },
	[COLUMN_MARGIN] = { "discount_amount", "" },
	[COLUMN_LINE_TOTAL] = { "line_total", "" },
	[COLUMN_ARTICLE] = { "article", "" },
	[COLUMN_NOTE_KIND] = { "note_kind", "" },
	[COLUMN_DOUBT] = { "note_doubt", "" },
	[COLUMN_LINE_ID] = { "note_line", "" },
	[COLUMN_ISSUE_ID] = { "note_issue", "" },
	[COLUMN_ROWS_LEFT_OUT] = { "note_rows_left_out", "" },
	[COLUMN_COPIES_LEFT_OUT] = { "note_copies_left_out", "" },
	[COLUMN_NOTE_FORMAT] = { "pubscan_note", "" },
	[COLUMN_NOTHING] = { "nothing", "" },
};

/* What others call them. Where a file has two names for one column, the earlier one here wins. */
static const struct {
	enum column column;
	const char *source;
	const char *spellings;
} aliases[] = {
	{ COLUMN_BARCODE, "tills",
	  "variant barcode|barcodes|item barcode|product barcode|"
	  "barcode number|barcode value|ean code|ean number|ean/upc|upc/ean|"
	  "upc code|ean/isbn|isbn/ean|isbn/issn|issn/isbn|ean/gtin|gtin/ean|"
	  "gtin/upc|gtin-14|GTIN, UPC, EAN, or ISBN|scan code|scanned code|scanned barcode" },
	{ COLUMN_BARCODE, "cs", "čárový kód|EAN kód|kód EAN" },
	{ COLUMN_BARCODE, "sk", "čiarový kód" },
	{ COLUMN_BARCODE, "uk",
	  "штрихкод|штрих-код товару|"
	  "штриховий код" },
	{ COLUMN_BARCODE, "vi", "mã vạch|mã barcode" },
	{ COLUMN_BARCODE, "de", "Strichcode|EAN-Nummer|EAN-Nr.|Barcodenummer" },
	{ COLUMN_BARCODE, "it", "codice a barre|codice EAN|codice barre" },
	{ COLUMN_BARCODE, "pl", "kod kreskowy|kod EAN|kod paskowy" },
	{ COLUMN_PRINT_ID, "libraries",
	  "print ISSN|ISSN print|p-ISSN|ISSN printed|Journal ISSN|ISSNs|"
	  "ISSN-L|print ISBN|ISBNs|standard number" },
	{ COLUMN_ONLINE_ID, "libraries",
	  "e-ISSN|online ISSN|electronic ISSN|ISSN online|ISSN electronic|"
	  "Journal EISSN|e-ISBN|online ISBN" },
	{ COLUMN_SKU, "tills",
	  "variant SKU|item code|product code|internal reference|item number|"
	  "PLU|custom SKU|lineitem SKU" },
	{ COLUMN_SKU, "cs", "kód|kód zboží|kód produktu|kód tovaru" },
	{ COLUMN_SKU, "uk", "код|код товару|артикул" },
	{ COLUMN_SKU, "vi", "mã hàng|mã sản phẩm|mã số|mã" },
	{ COLUMN_SKU, "de", "Artikelnummer" },
	{ COLUMN_SKU, "it", "codice|codice articolo" },
	{ COLUMN_SKU, "pl", "kod towaru" },
	{ COLUMN_TITLE, "libraries",
	  "publication title|journal title|full title|source title|"
	  "serial title|book title|title name|journal name|journal|"
	  "publication|magazine|newspaper" },
	{ COLUMN_TITLE, "tills",
	  "name|product name|item name|product title|display name|product|"
	  "item|description|item description|product description|lineitem name" },
	{ COLUMN_TITLE, "cs",
	  "název|titul|název titulu|název zboží|název produktu|"
	  "název položky|název časopisu" },
	{ COLUMN_TITLE, "sk", "názov|názov titulu|názov tovaru|názov produktu|názov položky" },
	{ COLUMN_TITLE, "uk",
	  "назва|назва видання|назва товару|"
	  "найменування|найменування товару|"
	  "видання|заголовок|товар" },
	{ COLUMN_TITLE, "vi",
	  "tên|tên ấn phẩm|tên báo|tên tạp chí|tên sách|"
	  "tên hàng|tên hàng hóa|tên sản phẩm|nhan đề|"
	  "tiêu đề|tựa đề" },
	{ COLUMN_TITLE, "de",
	  "Titel|Objekt|Zeitschrift|Bezeichnung|Artikelbezeichnung|"
	  "Artikelname|Produktname" },
	{ COLUMN_TITLE, "it", "titolo|testata|nome|nome prodotto|descrizione|denominazione" },
	{ COLUMN_TITLE, "pl", "tytuł|nazwa|nazwa tytułu|nazwa towaru|nazwa produktu" },
	{ COLUMN_PUBLISHER, "libraries", "publisher name|publishercode|publishers" },
	{ COLUMN_PUBLISHER, "cs", "vydavatel|vydavatelství|nakladatel|nakladatelství" },
	{ COLUMN_PUBLISHER, "sk", "vydavateľstvo|nakladateľstvo" },
	{ COLUMN_PUBLISHER, "uk", "видавець|видавництво" },
	{ COLUMN_PUBLISHER, "vi", "nhà xuất bản|NXB" },
	{ COLUMN_PUBLISHER, "de", "Verlag|Herausgeber" },
	{ COLUMN_PUBLISHER, "it", "editore|casa editrice" },
	{ COLUMN_PUBLISHER, "pl", "wydawca|wydawnictwo" },
	{ COLUMN_FREQUENCY, "libraries",
	  "publication frequency|current frequency|issue frequency|"
	  "publishing frequency|freq" },
	{ COLUMN_FREQUENCY, "cs", "periodicita|četnost|frekvence|periodicita vydávání" },
	{ COLUMN_FREQUENCY, "sk", "frekvencia|periodicita vydávania" },
	{ COLUMN_FREQUENCY, "uk",
	  "періодичність|періодичність виходу|"
	  "частота" },
	{ COLUMN_FREQUENCY, "vi",
	  "kỳ hạn|định kỳ|kỳ hạn xuất bản|kỳ xuất bản|"
	  "kỳ phát hành|tần suất|chu kỳ" },
	{ COLUMN_FREQUENCY, "de",
	  "Erscheinungsweise|Periodizität|Periodizitaet|Frequenz|"
	  "Erscheinungsrhythmus|Häufigkeit" },
	{ COLUMN_FREQUENCY, "it", "periodicità|frequenza" },
	{ COLUMN_FREQUENCY, "pl",
	  "częstotliwość|periodyczność|częstotliwość wydawania|"
	  "cykl wydawniczy" },
	{ COLUMN_WEEKDAY, "en", "day of week|day of the week" },
	{ COLUMN_WEEKDAY, "cs", "den v týdnu" },
	{ COLUMN_WEEKDAY, "sk", "deň v týždni" },
	{ COLUMN_WEEKDAY, "uk", "день тижня" },
	{ COLUMN_WEEKDAY, "vi", "thứ" },
	{ COLUMN_WEEKDAY, "de", "Wochentag" },
	{ COLUMN_WEEKDAY, "it", "giorno della settimana" },
	{ COLUMN_WEEKDAY, "pl", "dzień tygodnia" },
	{ COLUMN_PRICE, "tills",
	  "cover price|variant price|retail price|selling price|sales price|"
	  "sell price|regular price|default price|standard selling rate|"
	  "pricesell|price incl. VAT|price inc. VAT|price incl. tax|"
	  "unit price|list price|RRP|MSRP|sale price|retail|cover|SRP" },
	{ COLUMN_PRICE, "cs",
	  "prodejní cena|cena s DPH|cena|cena vč. DPH|prodejní cena s DPH|"
	  "cena výtisku" },
	{ COLUMN_PRICE, "sk", "predajná cena|predajná cena s DPH" },
	{ COLUMN_PRICE, "uk",
	  "ціна|роздрібна ціна|ціна продажу|"
	  "ціна з ПДВ" },
	{ COLUMN_PRICE, "vi", "giá bìa|giá bán|giá bán lẻ|giá|đơn giá" },
	{ COLUMN_PRICE, "de",
	  "Verkaufspreis|Copypreis|Ladenpreis|Preis|VK|VK-Preis|VK brutto|"
	  "Bruttopreis|Einzelpreis" },
	{ COLUMN_PRICE, "it", "prezzo di copertina|prezzo|prezzo di vendita|prezzo al pubblico" },
	{ COLUMN_PRICE, "pl", "cena detaliczna|cena okładkowa|cena brutto|cena sprzedaży" },
	{ COLUMN_CURRENCY, "tills", "currency code" },
	{ COLUMN_CURRENCY, "cs", "měna" },
	{ COLUMN_CURRENCY, "uk", "валюта" },
	{ COLUMN_CURRENCY, "vi", "tiền tệ|đơn vị tiền tệ|loại tiền" },
	{ COLUMN_CURRENCY, "de", "Währung|Waehrung" },
	{ COLUMN_CURRENCY, "it", "valuta" },
	{ COLUMN_CURRENCY, "pl", "waluta" },
	{ COLUMN_ADDON, "en",
	  "supplement|add-on code|issue code|EAN-2|EAN-5|Zusatzcode|"
	  "dodatkový kód" },
	{ COLUMN_DATE, "tills",
	  "sale date|date sold|sold|sold at|order date|receipt date|"
	  "transaction date|trans date|created at|"
	  "date/time|datetime|timestamp|sale time|time of sale|"
	  "day|time" },
	{ COLUMN_DATE, "cs", "datum|datum prodeje|datum a čas" },
	{ COLUMN_DATE, "sk", "dátum predaja" },
	{ COLUMN_DATE, "uk", "дата|дата продажу|дата чека|дата і час" },
	{ COLUMN_DATE, "vi", "ngày|ngày bán|thời gian" },
	{ COLUMN_DATE, "de", "Verkaufsdatum|Belegdatum" },
	{ COLUMN_DATE, "it", "data|data vendita" },
	{ COLUMN_DATE, "pl", "data sprzedaży" },
	{ COLUMN_QUANTITY, "tills",
	  "qty|qty sold|quantity sold|sold qty|units sold|copies sold|items sold|net quantity|"
	  "count|copies|units|lineitem quantity" },
	{ COLUMN_QUANTITY, "cs", "množství|mn.|počet|počet kusů|počet ks|prodáno ks|ks|kusů" },
	{ COLUMN_QUANTITY, "sk", "množstvo" },
	{ COLUMN_QUANTITY, "uk", "кількість|к-сть|к-ть|кіл-ть" },
	{ COLUMN_QUANTITY, "vi", "số lượng|số lượng bán|SL|SL bán" },
	{ COLUMN_QUANTITY, "de", "Menge|Anzahl|Stück" },
	{ COLUMN_QUANTITY, "it", "quantità|copie" },
	{ COLUMN_QUANTITY, "pl", "ilość|liczba" },
	{ COLUMN_REFUNDED, "all languages",
	  "qty refunded|quantity refunded|refunded qty|refunded quantity|items refunded|"
	  "units refunded|qty returned|quantity returned|returned qty|returned quantity|"
	  "vráceno ks|vrácené množství|повернено|кількість повернень|SL trả|số lượng trả" },
	{ COLUMN_SUPPLIER, "all languages",
	  "wholesaler|distributor|vendor|dodavatel|dodávateľ|"
	  "постачальник|nhà cung cấp|Lieferant|Grossist|"
	  "fornitore|distributore|dostawca|kolporter" },
	{ COLUMN_ISSUE, "all languages",
	  "issue no.|issue number|issue name|cover date|edition|číslo|"
	  "vydání|vydanie|номер|випуск|số báo|kỳ|Ausgabe|"
	  "Heft|Heftfolge|Folge|numero|uscita|numer|wydanie" },
	{ COLUMN_ON_SALE, "all languages",
	  "on sale date|on sale from|in-store date|delivery date|delivered on|"
	  "v prodeji od|"
	  "datum dodání|v predaji od|dátum dodania|у продажу з|"
	  "дата поставки|дата доставки|ngày phát hành|ngày giao|ngày giao hàng|EVT|"
	  "Erstverkaufstag|Lieferdatum|in vendita dal|data uscita|"
	  "data consegna|w sprzedaży od|data dostawy" },
	{ COLUMN_RECALL, "all languages",
	  "recall date|off sale|off sale date|return date|return from|"
	  "remitenda|remitenda od|datum remitendy|dátum remitendy|"
	  "повернення з|дата повернення|"
	  "ngày thu hồi|Remission|Remissionsdatum|Remi-Datum|Aufruf|"
	  "richiamo|data resa|resa dal|zwrot od|data zwrotu" },
	{ COLUMN_DEADLINE, "all languages",
	  "return by|last return date|last return|final return date|return deadline|"
	  "returns deadline|credit deadline|final date|last day|"
	  "vrátit do|remitenda do|uzávěrka|vrátiť do|"
	  "повернути до|кінцевий термін|hạn trả|"
	  "hạn chót|Remissionsfrist|Frist|scadenza|resa entro|"
	  "termin zwrotu|zwrot do" },
	{ COLUMN_DELIVERED, "all languages",
	  "quantity delivered|qty delivered|delivered qty|copies delivered|"
	  "qty supplied|quantity supplied|qty sup|qty del|"
	  "supplied|supply|dodáno|dodáno ks|dodané|поставлено|"
	  "số lượng giao|SL giao|SL đã giao|"
	  "thực xuất|thực giao|thực nhận|відпущено|"
	  "geliefert|Liefermenge|Bezug|fornito|consegnate|"
	  "dostarczono|nadział|quantity|qty|copies|množství|počet|ks|"
	  "počet ks|počet kusů|množstvo|кількість|к-сть|к-ть|кіл-ть|"
	  "số lượng|SL|Menge|Anzahl|quantità|copie|ilość" },
	{ COLUMN_NET_PRICE, "all languages",
	  "net unit price|unit net|net each|discounted price|trade|"
	  "net|cost|cost price|unit cost|trade price|wholesale price|"
	  "purchase price|nákupní cena|nákupná cena|"
	  "закупівельна ціна|ціна закупівлі|"
	  "giá nhập|giá vốn|EK|EK-Preis|Einkaufspreis|Abgabepreis|"
	  "prezzo netto|costo|cena zakupu" },
	{ COLUMN_DISCOUNT, "all languages",
	  "discount %|% discount|disc %|disc|marže|marža|Spanne|"
	  "margin|margin %|rabat|rabat %|sleva|zľava|"
	  "знижка|знижка %|chiết khấu|Rabatt|Rabatt %|sconto|"
	  "sconto %|aggio" },
	{ COLUMN_LINE_TOTAL, "all languages",
	  "net total|total net|net amount|net value|line value|line amount|extended price|"
	  "total|amount|value|celkem|cena celkem|částka|spolu|suma|сума|всього|thành tiền|"
	  "Gesamt|Gesamtpreis|Betrag|Summe|totale|importo|wartość|razem" },
	{ COLUMN_ARTICLE, "all languages",
	  "article no.|article number|item no.|title no.|title code|stock no.|číslo titulu|"
	  "kód titulu|Art.-Nr.|Objektnummer|Objekt-Nr.|індекс|indeks" },
};

const char *column_name(enum column column)
{
	return own_names[column].name;
}

static enum column find_own(const char *text, uint64_t wanted)
{
	char word[TEXT_WORD_SIZE];

	if (text_word(text, word))
		for (int i = 0; i < COLUMNS; i++)
			if (wanted & COLUMN_BIT(i) && (text_word_in(word, own_names[i].name) ||
						       text_word_in(word, own_names[i].other)))
				return i;
	return COLUMNS;
}

static enum column find_alias(const char *text, size_t len, uint64_t wanted, int *rank)
{
	char key[WORDS_KEY_SIZE];

	if (!words_key(text, len, key))
		return COLUMNS;
	*rank = RANK_OWN + 1;
	for (int i = 0; i < COLUMNS; i++)
		if (wanted & COLUMN_BIT(i) &&
		    (words_find(key, own_names[i].name) || words_find(key, own_names[i].other)))
			return i;
	for (size_t i = 0; i < ARRAY_SIZE(aliases); i++) {
		int place = wanted & COLUMN_BIT(aliases[i].column) ?
				    words_find(key, aliases[i].spellings) :
				    0;

		*rank += place ?: RANKS_A_ROW;
		if (place)
			return aliases[i].column;
	}
	return COLUMNS;
}

size_t column_currency(const char *name, char currency[CURRENCY_SIZE])
{
	size_t end = strlen(name), start;
	char word[16];

	end -= end && strchr(")]", name[end - 1]);
	for (start = end; start && !strchr(" ,([", name[start - 1]);)
		start--;
	if (!start || end - start >= sizeof(word))
		return 0;
	text_copy(word, name + start, end - start);
	/* Three small letters are a word, such as "net", and these are taxes. */
	if ((word[0] && word[1] >= 'a' && word[1] <= 'z') || strstr("VAT DPH IVA GST RRP", word) ||
	    !cell_currency(word, currency))
		return 0;
	/* "Preis in €", "Cena v Kč" */
	if (start > 4 && strncmp(name + start - 4, " in ", 4) == 0)
		return start - 4;
	return start > 3 && strchr("vw", name[start - 2]) && name[start - 3] == ' ' ? start - 3 :
										      start;
}

enum column column_find(const char *cell, uint64_t wanted, int *rank)
{
	/* Some tools write the header as a comment. */
	enum column column = find_own(cell + (*cell == '#'), wanted);
	size_t before_note = strcspn(cell, "([");
	char currency[CURRENCY_SIZE];

	*rank = RANK_OWN;
	if (column == COLUMNS)
		column = find_alias(cell, strlen(cell), wanted, rank);
	/* "Price (EUR)", "Price [Main Street]" */
	if (column == COLUMNS && cell[before_note]) {
		column = find_alias(cell, before_note, wanted, rank);
		*rank += column_currency(cell, currency) ? 0 : RANKS_FOR_A_REMARK;
	}
	if (column == COLUMNS && (before_note = column_currency(cell, currency)))
		column = find_alias(cell, before_note,
				    wanted & (COLUMN_BIT(COLUMN_PRICE) |
					      COLUMN_RANGE(COLUMN_NET_PRICE, COLUMN_LINE_TOTAL)),
				    rank);
	return column;
}

bool column_next_choice(const char **text, struct column_choice *choice)
{
	const char *start = *text + strspn(*text, " "), *colon = strchr(start, ':');
	char name[TEXT_WORD_SIZE];
	size_t len;

	if (!colon || colon - start >= TEXT_WORD_SIZE)
		return false;
	text_copy(name, start, colon - start);
	choice->column = find_own(name, ~0ULL);
	choice->name = colon + 1 + strspn(colon + 1, " ");
	/* A comma is part of the name, unless another entry follows it. */
	len = strcspn(choice->name, ":");
	if (choice->name[len])
		len = (const char *)(memrchr(choice->name, ',', len) ?:
					     strchrnul(choice->name + len, ',')) -
		      choice->name;
	for (choice->len = len; choice->len && choice->name[choice->len - 1] == ' ';)
		choice->len--;
	if (choice->column == COLUMNS || !choice->len)
		return false;
	*text = choice->name + len + (choice->name[len] == ',');
	return true;
}

bool column_choices_are_valid(const char *text)
{
	struct column_choice choice;
	bool any = false;

	while (column_next_choice(&text, &choice))
		any = true;
	return any && !*text;
}
