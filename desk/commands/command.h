/* SPDX-License-Identifier: MIT */
/* What a line that is typed at the desk asks for. */
#ifndef DESK_COMMANDS_COMMAND_H
#define DESK_COMMANDS_COMMAND_H

#include <stdbool.h>
#include <stddef.h>

#define QUANTITY_MAX 9999

enum command_kind {
	/* CODE, add CODE, 25*CODE, CODE*25, add CODE DATE */
	COMMAND_ADD,
	/* 25* */
	COMMAND_NEXT_QUANTITY,
	/* *25 */
	COMMAND_LAST_QUANTITY,
	/* u, u CODE, u #7 */
	COMMAND_UNDO,
	/* - */
	COMMAND_UNDO_NEXT,
	COMMAND_REDO,
	/* as CODE, as CODE DATE */
	COMMAND_AS,
	/* set CODE 12, set CODE @SUPPLIER 12, set #7 12, =12 */
	COMMAND_SET,
	COMMAND_LIST,
	/* allow, allow CODE, allow #7 */
	COMMAND_ALLOW,
	/* pick, pick DATE */
	COMMAND_PICK,
	/* none CODE */
	COMMAND_NONE,
	/* dismiss CODE ISSUE, end CODE, expect CODE ISSUE, expect CODE */
	COMMAND_DISMISS,
	COMMAND_END,
	COMMAND_EXPECT,
	/* 25 */
	COMMAND_NUMBER,
	/* c and a, the answers to what a number is */
	COMMAND_IS_COUNT,
	COMMAND_IS_ADDON,
	/* With a count that cannot be one. */
	COMMAND_BAD_COUNT,
};

/* Part of the line, with no NUL. */
struct words {
	const char *text;
	size_t len;
};

/**
 * struct desk_command - one line, taken apart
 * @code: a code, a line's number or a date; empty for the last copy
 * @number: the count as it was typed, or empty
 * @count: its value
 * @deliberate: it is more than a bare code, which a scanner could have typed
 * @last_word: of `add CODE 25`, which may be a count or the code's own end
 */
struct desk_command {
	enum command_kind kind;
	struct words code;
	struct words number;
	int count;
	bool deliberate;
	struct words last_word;
};

struct desk_command command_parse(const char *text, size_t len);

/* Takes a day on sale off the end of @code, and returns it; 0 if there is none. */
int command_take_day(struct words *code);

/* Takes an @ and what follows it off @code, and returns the latter. Its text is NULL with no @. */
struct words command_take_supplier(struct words *code);

/* Takes the first word off @words, and returns it. */
struct words command_take_first(struct words *words);

#endif
