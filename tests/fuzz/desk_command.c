// SPDX-License-Identifier: MIT
/* A line that is typed at the returns desk. */
#include "desk/commands/command.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	const char *text = (const char *)data;
	struct desk_command command = command_parse(text, size);
	const struct words parts[] = { command.code, command.number, command.last_word };

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
		assert(!parts[i].len || (parts[i].text >= text && parts[i].len <= size &&
					 parts[i].text + parts[i].len <= text + size));
	assert(command.kind == COMMAND_NUMBER ||
	       (command.count >= 0 && command.count <= QUANTITY_MAX));
	assert(!command.last_word.len || command.last_word.text > command.code.text);
	if (command.code.len && command_take_day(&command.code))
		assert(command.code.text + command.code.len + 10 < text + size);
	if (command.code.len)
		assert(command_take_first(&command.code).len &&
		       command.code.text + command.code.len <= text + size);
	return 0;
}
