// SPDX-License-Identifier: MIT
#include "analyse.h"

#include <ctype.h>
#include <linux/input-event-codes.h>
#include <string.h>

#include "core/stream/keys.h"
#include "host/settings/framing.h"

/* A scanner takes under FAST_MS a key, or up to SLOW_MS but more evenly than a person can. */
#define FAST_MS 50
#define SLOW_MS 130
#define SLOW_SPREAD_MS 20
#define DIGITS_MIN 8

static const char *const layouts[] = { "us", "de", "fr", "be", "cz", "sk" };

struct workspace {
	struct pubscan_stream stream;
	struct burst text;
};

static void keep_first(void *data, struct pubscan_record *record, const u8 *raw)
{
	struct pubscan_record *first = data;

	(void)raw;
	if (first && !first->size)
		*first = *record;
}

static bool start_stream(struct pubscan_stream *stream, const struct scanner_settings *settings,
			 unsigned int transport, struct pubscan_record *first)
{
	struct pubscan_framing framing;

	if (framing_build(settings, transport, &framing) < 0)
		return false;
	framing.idle_ms = framing.addon_wait_ms = PUBSCAN_WAIT_MAX_MS;
	memset(stream, 0, sizeof(*stream));
	pubscan_stream_init(stream, &framing, transport, keep_first, first);
	return true;
}

/* Turns keys into bytes, Enter included: after an STX the assembler keeps each one. */
static void transcribe(const struct burst *burst, const struct scanner_settings *settings,
		       struct workspace *work)
{
	struct pubscan_stream *stream = &work->stream;
	struct pubscan_keys keys = { 0 };
	size_t taken = 0;

	work->text.count = 0;
	if (!start_stream(stream, settings, PUBSCAN_TRANSPORT_KEYBOARD, NULL))
		return;
	for (size_t i = 0; i < burst->count; i++) {
		u64 ns = burst->items[i].ns;

		if (!stream->frame.bracketed)
			pubscan_stream_bytes(stream, &(u8){ PUBSCAN_STX }, 1, ns);
		pubscan_keys_event(&keys, stream, EV_KEY, burst->items[i].code,
				   burst->items[i].pressed, ns);
		/* The keys of one report have one time. */
		if (i + 1 == burst->count || burst->items[i + 1].ns != ns)
			pubscan_keys_event(&keys, stream, EV_SYN, SYN_REPORT, 0, ns);
		for (; taken < stream->frame.len; taken++)
			burst_add(&work->text, stream->bytes[taken], true, ns);
		if (!stream->frame.bracketed) {
			burst_add(&work->text, PUBSCAN_ETX, true, ns);
			taken = 0;
		}
	}
}

static u64 gap_ms(const struct burst *text, size_t at)
{
	return (text->items[at].ns - text->items[at - 1].ns) / PUBSCAN_NS_PER_MS;
}

static bool has_scanner_speed(const struct burst *text, size_t from, size_t to)
{
	u64 least = ~0ULL, most = 0, sum = 0;

	for (size_t at = from + 1; at < to; at++) {
		u64 gap = gap_ms(text, at);

		least = gap < least ? gap : least;
		most = gap > most ? gap : most;
		sum += gap;
	}
	return sum <= FAST_MS * (to - from - 1) ||
	       (most <= SLOW_MS && most - least <= SLOW_SPREAD_MS);
}

static void set_affix(struct scanner_settings *settings, bool after, const u8 *bytes, size_t len)
{
	struct pubscan_affix *affix = after ? &settings->suffix : &settings->prefix;

	/* A lone letter names the symbology, so other barcodes will bring another. */
	if (len == 1 && isalpha(*bytes) && !settings->code_id) {
		settings->code_id = CODE_ID_ANY;
		settings->code_id_after = after;
		len = 0;
	}
	affix->len = len;
	memcpy(affix->bytes, bytes, len);
}

/* Sets the shortest affixes that leave a code of the frame. Returns their length, or -1. */
static int find_affixes(const u8 *bytes, size_t len, struct scanner_settings *settings)
{
	static const struct pubscan_framing plain;

	for (size_t both = 0; both + DIGITS_MIN <= len; both++) {
		for (size_t before = 0; before <= both; before++) {
			size_t after = both - before;
			struct pubscan_frame frame;

			if (before > PUBSCAN_AFFIX_MAX || after > PUBSCAN_AFFIX_MAX ||
			    memchr(bytes, ']', before) || (before && isdigit(bytes[before - 1])) ||
			    (after && isdigit(bytes[len - after])))
				continue;
			pubscan_frame_parse(&frame, &plain, "", bytes + before, len - both);
			if (frame.symbol.valid) {
				settings->code_id = CODE_ID_NONE;
				set_affix(settings, false, bytes, before);
				set_affix(settings, true, bytes + len - after, after);
				return (int)both;
			}
		}
	}
	return -1;
}

static const char *name_ending(u16 byte)
{
	return byte == '\r' ? "Enter" :
	       byte == '\t' ? "Tab" :
	       byte == '\n' ? "a line feed" :
			      "a control character";
}

/* Leaves a margin over the pause before an add-on that came by itself. */
static void fit_addon_wait(const struct burst *text, size_t end, struct scanner_settings *settings)
{
	if (!settings->addon_wait_ms)
		settings->addon_wait_ms = ADDON_WAIT_MS_DEFAULT;
	for (size_t at = end + 1; at < text->count; at++)
		if (2 * gap_ms(text, at) > settings->addon_wait_ms)
			settings->addon_wait_ms = 2 * gap_ms(text, at);
}

/* Returns how many bytes had to be taken for affixes, or -1. */
static int read_text(const struct burst *text, struct pubscan_stream *stream,
		     struct finding *finding)
{
	size_t start = text->count && text->items[0].code == PUBSCAN_STX, end = start;
	u8 bytes[BURST_MAX];
	int cost;

	for (size_t i = 0; i < text->count && i < BURST_MAX; i++)
		bytes[i] = text->items[i].code;
	while (end < text->count && end < BURST_MAX && !pubscan_frame_is_terminator(bytes[end]))
		end++;
	cost = text->count > BURST_MAX ?
		       -1 :
		       find_affixes(bytes + start, end - start, &finding->settings);
	if (cost >= 0 && has_scanner_speed(text, start, end) &&
	    start_stream(stream, &finding->settings, PUBSCAN_TRANSPORT_SERIAL, &finding->record)) {
		pubscan_stream_bytes(stream, bytes, text->count, 0);
		pubscan_stream_bytes(stream, &(u8){ PUBSCAN_ETX }, 1, 0);
		pubscan_stream_cut(stream);
		finding->ending = end < text->count ? name_ending(bytes[end]) : NULL;
		finding->settings.terminated = end < text->count;
		if (finding->record.flags & (PUBSCAN_RECORD_JOINED | PUBSCAN_RECORD_REREAD))
			fit_addon_wait(text, end, &finding->settings);
		else if (*finding->record.addon)
			finding->settings.addon_wait_ms = 0;
	}
	explicit_bzero(bytes, sizeof(bytes));
	return *finding->record.code ? cost : -1;
}

static bool read_keys(const struct burst *burst, const struct scanner_settings *given,
		      struct workspace *work, struct finding *finding)
{
	int least = -1;

	for (size_t i = 0; i <= ARRAY_SIZE(layouts); i++) {
		struct finding tried = { .settings = *given };
		int cost;

		if (i && strcmp(layouts[i - 1], given->layout) == 0)
			continue;
		if (i)
			snprintf(tried.settings.layout, SETTING_MAX, "%s", layouts[i - 1]);
		transcribe(burst, &tried.settings, work);
		cost = read_text(&work->text, &work->stream, &tried);
		if (cost >= 0 && (least < 0 || cost < least)) {
			*finding = tried;
			least = cost;
		} else if (cost >= 0 && cost == least) {
			sprintf(strchr(finding->layouts_alike, '\0'), ", %s", layouts[i - 1]);
		}
	}
	return least >= 0;
}

bool analyse(const struct burst *burst, unsigned int transport,
	     const struct scanner_settings *given, struct finding *finding)
{
	struct workspace work;
	bool found;

	*finding = (struct finding){ .settings = *given };
	if (burst->count < DIGITS_MIN || burst->count > BURST_MAX)
		return false;
	if (transport == PUBSCAN_TRANSPORT_KEYBOARD)
		found = read_keys(burst, given, &work, finding);
	else
		found = read_text(burst, &work.stream, finding) >= 0;
	explicit_bzero(&work, sizeof(work));
	return found;
}
