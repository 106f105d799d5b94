// SPDX-License-Identifier: MIT
#include "sheet.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "core/common/text.h"
#include "merged_cells.h"

/* A spreadsheet's numbers have this many digits; further ones are noise from binary fractions. */
#define PRECISION 15
#define NUMBER_SIZE 64

static const char *const errors[] = {
	[0x00] = "#NULL!", [0x07] = "#DIV/0!", [0x0f] = "#VALUE!", [0x17] = "#REF!",
	[0x1d] = "#NAME?", [0x24] = "#NUM!",   [0x2a] = "#N/A",
};

const char *sheet_error_name(unsigned int number)
{
	return number < ARRAY_SIZE(errors) ? errors[number] : NULL;
}

bool sheet_is_error(const char *text)
{
	for (size_t i = 0; *text == '#' && i < ARRAY_SIZE(errors); i++)
		if (errors[i] && strcmp(text, errors[i]) == 0)
			return true;
	return false;
}

struct sheet *sheet_new(sheet_fn take, void *data)
{
	struct sheet *sheet = calloc(1, sizeof(*sheet));

	if (sheet) {
		sheet->take = take;
		sheet->data = data;
		sheet->row = 1;
		sheet->room = TABLE_FILE_MAX;
	}
	return sheet;
}

void sheet_free(struct sheet *sheet)
{
	if (sheet && sheet->file)
		fclose(sheet->file);
	if (sheet)
		free(sheet->merged.bytes);
	free(sheet);
}

int sheet_add_text(struct sheet *sheet, const char *text, size_t len)
{
	if (len > TABLE_ROW_MAX - sheet->cell_len)
		return -EMSGSIZE;
	for (size_t i = 0; i < len; i++)
		sheet->cell[sheet->cell_len++] = (u8)text[i] < ' ' ? ' ' : text[i];
	sheet->cell[sheet->cell_len] = '\0';
	return 0;
}

static bool put_byte(struct sheet *sheet, char byte)
{
	if (sheet->line_len == sizeof(sheet->line))
		return false;
	sheet->line[sheet->line_len++] = byte;
	return true;
}

static bool put_cell(struct sheet *sheet)
{
	bool quoted = memchr(sheet->cell, '"', sheet->cell_len), fits = true;

	for (; fits && sheet->tabs < sheet->column; sheet->tabs++)
		fits = put_byte(sheet, '\t');
	fits = fits && (!quoted || put_byte(sheet, '"'));
	for (const char *c = sheet->cell; fits && *c; c++)
		fits = put_byte(sheet, *c) && (*c != '"' || put_byte(sheet, '"'));
	return fits && (!quoted || put_byte(sheet, '"'));
}

int sheet_end_cell(struct sheet *sheet, size_t repeats)
{
	for (; sheet->cell_len && repeats; repeats--, sheet->column++)
		if (!put_cell(sheet))
			return -EMSGSIZE;
	sheet->column += repeats;
	sheet->cell_len = 0;
	*sheet->cell = '\0';
	return 0;
}

static FILE *new_file(void)
{
	int fd = memfd_create("sheet", MFD_CLOEXEC);
	FILE *file = fd < 0 ? NULL : fdopen(fd, "w+");

	if (!file && fd >= 0)
		close(fd);
	return file;
}

static int write_rows(struct sheet *sheet, unsigned long repeats)
{
	uint64_t size = sheet->row - 1 - sheet->lines + (uint64_t)repeats * (sheet->line_len + 1);

	if (size > sheet->room)
		return -EFBIG;
	sheet->room -= size;
	sheet->file = sheet->file ?: new_file();
	if (!sheet->file)
		return -ENOMEM;
	for (; sheet->lines < sheet->row - 1 + repeats; sheet->lines++) {
		if (sheet->lines >= sheet->row - 1)
			fwrite_unlocked(sheet->line, 1, sheet->line_len, sheet->file);
		putc_unlocked('\n', sheet->file);
	}
	return 0;
}

int sheet_end_row(struct sheet *sheet, unsigned long repeats)
{
	int r = sheet->line_len ? write_rows(sheet, repeats) : 0;

	sheet->row += repeats;
	sheet->column = sheet->tabs = sheet->line_len = 0;
	return r;
}

int sheet_merge_down(struct sheet *sheet, unsigned long row, size_t column, unsigned long more)
{
	struct merged_cell cell = { row, row + more, column };

	return more ? buffer_append(&sheet->merged, &cell, sizeof(cell)) : 0;
}

static int fill_merged_cells(struct sheet *sheet)
{
	FILE *in = sheet->file, *out = new_file();
	int r;

	if (!out)
		return -ENOMEM;
	r = fflush(in) || ferror(in) ?
		    -ENOMEM :
		    merged_cells_fill(in, out, (void *)sheet->merged.bytes,
				      sheet->merged.len / sizeof(struct merged_cell), &sheet->room);
	fclose(in);
	sheet->file = out;
	return r;
}

int sheet_end(struct sheet *sheet, const char *name)
{
	int fd = -1, r = sheet->file && sheet->merged.len ? fill_merged_cells(sheet) : 0;
	FILE *file = sheet->file;

	sheet->merged.len = 0;
	sheet->file = NULL;
	sheet->row = 1;
	sheet->lines = sheet->column = sheet->tabs = sheet->line_len = 0;
	if (!file)
		return 0;
	if (name && r == 0 &&
	    (fflush(file) || ferror(file) || (fd = fcntl(fileno(file), F_DUPFD_CLOEXEC, 0)) < 0))
		r = -ENOMEM;
	fclose(file);
	if (fd >= 0) {
		r = sheet->take(sheet->data, name, fd);
		sheet->refused = r < 0;
	}
	return r;
}

/* Significant digits, and how many of them stand before the point. */
struct decimal {
	char digits[NUMBER_SIZE + 1];
	int len;
	int point;
};

/* Not with strtod(), which reads the locale. */
static bool read_decimal(const char *text, struct decimal *decimal)
{
	size_t whole = strspn(text, "0123456789");
	size_t fraction = text[whole] == '.' ? strspn(text + whole + 1, "0123456789") : 0;
	const char *rest = text + whole + (text[whole] == '.') + fraction;
	int exponent = 0;

	if (!whole || whole + fraction >= NUMBER_SIZE ||
	    (*rest && ((*rest | 0x20) != 'e' || !text_integer(rest + 1, -99, 99, &exponent))))
		return false;
	/* The 0 in front takes a carry. */
	*decimal = (struct decimal){ .digits = "0", .len = 1, .point = 1 + (int)whole + exponent };
	for (; text < rest; text++) {
		if (*text == '0' && decimal->len == 1)
			decimal->point--;
		else if (*text != '.')
			decimal->digits[decimal->len++] = *text;
	}
	return true;
}

static void round_decimal(struct decimal *decimal)
{
	bool carry = decimal->len > PRECISION + 1 && decimal->digits[PRECISION + 1] >= '5';

	if (decimal->len > PRECISION + 1)
		decimal->len = PRECISION + 1;
	for (int i = decimal->len - 1; carry; i--) {
		carry = decimal->digits[i] == '9';
		decimal->digits[i] = (char)(carry ? '0' : decimal->digits[i] + 1);
	}
	while (decimal->len > 1 && decimal->digits[decimal->len - 1] == '0')
		decimal->len--;
}

static char digit_at(const struct decimal *decimal, int at)
{
	return (char)(at >= 0 && at < decimal->len ? decimal->digits[at] : '0');
}

static char *write_decimal(const struct decimal *decimal, char *text)
{
	int at = decimal->point > 1 ? decimal->digits[0] == '0' : decimal->point - 1;
	/* One more 0 shows that the point of 1.234 is not for thousands. */
	int end = decimal->len + (decimal->len - decimal->point == 3);

	if (decimal->len == 1 && decimal->digits[0] == '0')
		return stpcpy(text, "0");
	for (; at < decimal->point || at < end; at++) {
		if (at == decimal->point)
			*text++ = '.';
		*text++ = digit_at(decimal, at);
	}
	return text;
}

int sheet_add_number(struct sheet *sheet, const char *number, bool percentage, const char *currency)
{
	char text[8 * NUMBER_SIZE], *end = text;
	struct decimal decimal;

	/* A longer whole number stays as it is: in full, or with the exponent that shows it
	 * rounded. */
	if (!read_decimal(number + (*number == '-'), &decimal) || decimal.point > PRECISION + 1)
		return sheet_add_text(sheet, number, strlen(number));
	round_decimal(&decimal);
	decimal.point += percentage ? 2 : 0;
	if (*number == '-')
		*end++ = '-';
	end = write_decimal(&decimal, end);
	end += sprintf(end, "%s%.15s", percentage ? "%" : *currency ? " " : "", currency);
	return sheet_add_text(sheet, text, end - text);
}
