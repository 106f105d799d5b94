// SPDX-License-Identifier: MIT
#include "assets.h"

#include <string.h>

#include "host/common/embed.h"

EMBED(monitor_html, "web/pages/monitor.html");
EMBED(returns_html, "web/pages/returns.html");
EMBED(pubscan_js, "web/pages/pubscan.js");
EMBED(view_js, "web/pages/view.js");
EMBED(monitor_js, "web/pages/monitor.js");
EMBED(returns_js, "web/pages/returns.js");
EMBED(keypad_js, "web/pages/keypad.js");
EMBED(sound_js, "web/pages/sound.js");
EMBED(lists_js, "web/pages/lists.js");
EMBED(counts_js, "web/pages/counts.js");
EMBED(last_js, "web/pages/last.js");
EMBED(shelf_js, "web/pages/shelf.js");
EMBED(search_js, "web/pages/search.js");
EMBED(notes_js, "web/pages/notes.js");
EMBED(pages_css, "web/pages/pages.css");

static const struct {
	const char *path;
	const char *text;
} assets[] = {
	{ "/", monitor_html },	     { "/returns", returns_html },  { "/pubscan.js", pubscan_js },
	{ "/view.js", view_js },     { "/monitor.js", monitor_js }, { "/returns.js", returns_js },
	{ "/keypad.js", keypad_js }, { "/sound.js", sound_js },	    { "/lists.js", lists_js },
	{ "/notes.js", notes_js },   { "/pages.css", pages_css },   { "/counts.js", counts_js },
	{ "/last.js", last_js },     { "/shelf.js", shelf_js },	    { "/search.js", search_js },
};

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

	while (out && *text) {
		if (take_mark(&text, "@TOKEN@"))
			fputs(request->http->token, out);
		else if (take_mark(&text, "<!-- import map -->"))
			put_import_map(out, request->http);
		else
			fputc(*text++, out);
	}
	if (out)
		fclose(out);
	return filled;
}

enum MHD_Result assets_answer(const struct request *request)
{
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
