// SPDX-License-Identifier: MIT
#include "assets.h"

#include <string.h>

#include "client/terminal/json.h"
#include "desk/reports/html.h"
#include "host/common/embed.h"

/* clang-format off */
#define MODULES(each) \
	each(counts) each(deliveries) each(desk) each(file) each(intake) each(issue) \
	each(keyboard) each(keypad) each(last) each(lists) each(missing) each(monitor) each(notes) \
	each(office) each(preview) each(prompts) each(pubscan) each(returns) each(search) \
	each(shelf) each(shop) each(side) each(sound) each(stock) each(upload) each(view) each(words)
/* clang-format on */
#define EMBED_MODULE(name) EMBED(name##_js, "web/pages/" #name ".js");
#define LIST_MODULE(name) { "/" #name ".js", name##_js },

EMBED(monitor_html, "web/pages/monitor.html");
EMBED(returns_html, "web/pages/returns.html");
EMBED(pages_css, "web/pages/pages.css");
MODULES(EMBED_MODULE)

static const struct {
	const char *path;
	const char *text;
} assets[] = { { "/", monitor_html },
	       { "/returns", returns_html },
	       { "/arrivals", returns_html },
	       { "/pages.css", pages_css },
	       MODULES(LIST_MODULE) };

/* Every request needs the token, so each module is mapped to an address that has it. */
static void put_import_map(FILE *out, const struct http *http)
{
	const char *separator = "";

	fprintf(out, "<script type=\"importmap\" nonce=\"%s\">{\"imports\":{", http->nonce);
	for (size_t i = 0; i < ARRAY_SIZE(assets); i++) {
		if (!strstr(assets[i].path, ".js"))
			continue;
		fprintf(out, "%s\"%s\":\"%s?token=%s\"", separator, assets[i].path, assets[i].path,
			http->token);
		separator = ",";
	}
	fputs("}}</script>", out);
}

/* Its `texts` are lists of an original and its forms. */
static void put_catalogue(FILE *out)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;

	if (pubscan_event_new(&event) < 0)
		return;
	pubscan_event_open(event, "texts", PUBSCAN_LIST);
	for (size_t i = 1; i < catalogue_count(language_current()); i++) {
		struct translation each = catalogue_at(language_current(), i);

		pubscan_event_open(event, NULL, PUBSCAN_LIST);
		pubscan_event_add_string(event, NULL, each.original);
		for (size_t at = 0; at < each.len; at += strlen(each.forms + at) + 1)
			pubscan_event_add_string(event, NULL, each.forms + at);
		pubscan_event_close(event);
	}
	pubscan_event_close(event);
	print_json(out, event);
}

/* Takes a text and the end of its mark off *@page. After a |, /arrivals has one of its own. */
static void put_translation(FILE *out, const char **page, bool is_arrivals)
{
	size_t len = strcspn(*page, "}"), first = strcspn(*page, "|}");
	size_t skip = is_arrivals && first < len ? first + 1 : 0;
	char text[128];

	snprintf(text, sizeof(text), "%.*s", (int)(skip ? len - skip : first), *page + skip);
	html_put(out, _(text), SIZE_MAX);
	*page += len + strlen("}}");
}

static bool take_mark(const char **text, const char *mark)
{
	bool found = strncmp(*text, mark, strlen(mark)) == 0;

	*text += found ? strlen(mark) : 0;
	return found;
}

static char *fill_in(const struct request *request, const char *text, size_t *len)
{
	char *filled = NULL;
	FILE *out = open_memstream(&filled, len);
	bool is_page = *text == '<';

	while (out && *text) {
		if (take_mark(&text, "@TOKEN@"))
			fputs(request->http->token, out);
		else if (take_mark(&text, "<!-- import map -->"))
			put_import_map(out, request->http);
		else if (take_mark(&text, "@UPLOAD_MIB@"))
			fprintf(out, "%d", UPLOAD_MIB_MAX);
		else if (take_mark(&text, "@PAGE@"))
			fputs(request->path + 1, out);
		else if (take_mark(&text, "@LANGUAGE@"))
			fputs(language_current()->code, out);
		else if (take_mark(&text, "/* catalogue */ { texts: [] }"))
			put_catalogue(out);
		else if (take_mark(&text, "/* plural rule */ n !== 1"))
			fputs(language_current()->plural_source, out);
		else if (is_page && take_mark(&text, "{{"))
			put_translation(out, &text, strcmp(request->path, "/arrivals") == 0);
		else
			fputc(*text++, out);
	}
	if (out)
		fclose(out);
	return filled;
}

enum MHD_Result assets_answer(const struct request *request, const struct catalogue *language)
{
	IN_LANGUAGE(language);
	const char *type = strstr(request->path, ".js")	 ? "text/javascript; charset=utf-8" :
			   strstr(request->path, ".css") ? "text/css" :
							   "text/html; charset=utf-8";

	for (size_t i = 0; i < ARRAY_SIZE(assets); i++) {
		size_t len = 0;
		char *body;

		if (strcmp(request->path, assets[i].path) != 0)
			continue;
		body = fill_in(request, assets[i].text, &len);
		return request_answer_body(request, MHD_HTTP_OK, type, body, len);
	}
	return request_answer_text(request, MHD_HTTP_NOT_FOUND, "There is no such page.\n");
}
