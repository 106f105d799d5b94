// SPDX-License-Identifier: MIT
#include "assets.h"

#include <string.h>

#define EMBED(name, file)                                                \
	__asm__(".pushsection .rodata\n" #name ":\n"                     \
		".incbin \"web/pages/" file "\"\n.byte 0\n.popsection"); \
	extern const char name[] __attribute__((visibility("hidden")))

EMBED(monitor_html, "monitor.html");
EMBED(returns_html, "returns.html");
EMBED(pubscan_js, "pubscan.js");
EMBED(view_js, "view.js");
EMBED(monitor_js, "monitor.js");
EMBED(returns_js, "returns.js");
EMBED(keypad_js, "keypad.js");
EMBED(sound_js, "sound.js");
EMBED(lists_js, "lists.js");
EMBED(pages_css, "pages.css");

static const struct {
	const char *path;
	const char *text;
} assets[] = {
	{ "/", monitor_html },	     { "/returns", returns_html },  { "/pubscan.js", pubscan_js },
	{ "/view.js", view_js },     { "/monitor.js", monitor_js }, { "/returns.js", returns_js },
	{ "/keypad.js", keypad_js }, { "/sound.js", sound_js },	    { "/lists.js", lists_js },
	{ "/pages.css", pages_css },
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
