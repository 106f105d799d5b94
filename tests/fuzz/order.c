// SPDX-License-Identifier: MIT
/* A line that is typed at the returns desk. */
#include "desk/order.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	const char *text = (const char *)data;
	struct order order = order_parse(text, size);
	const struct words parts[] = { order.code, order.number, order.last_word };

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
		assert(!parts[i].len || (parts[i].text >= text && parts[i].len <= size &&
					 parts[i].text + parts[i].len <= text + size));
	assert(order.kind == ORDER_NUMBER || (order.count >= 0 && order.count <= QUANTITY_MAX));
	assert(!order.last_word.len || order.last_word.text > order.code.text);
	return 0;
}
