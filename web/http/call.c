// SPDX-License-Identifier: MIT
#include "call.h"

#include <stdarg.h>
#include <string.h>

#include "client/language/language.h"
#include "core/common/event.h"
#include "stream.h"

static enum MHD_Result keep_argument(void *data, enum MHD_ValueKind kind, const char *name,
				     const char *value)
{
	struct call *call = data;

	(void)kind;
	call->arguments[call->count].name = name;
	call->arguments[call->count].value = value;
	return ++call->count < CALL_ARGUMENTS_MAX ? MHD_YES : MHD_NO;
}

bool call_from_request(struct call *call, const struct request *request, enum tally_side side,
		       const char *action)
{
	*call = (struct call){ action, side, .body = request->body };
	MHD_get_connection_values(request->connection, MHD_GET_ARGUMENT_KIND, keep_argument, call);
	return MHD_get_connection_values(request->connection, MHD_GET_ARGUMENT_KIND, NULL, NULL) <=
	       CALL_ARGUMENTS_MAX;
}

const char *call_text(const struct call *call, const char *name)
{
	for (size_t i = 0; i < call->count; i++)
		if (strcmp(call->arguments[i].name, name) == 0)
			return call->arguments[i].value;
	return NULL;
}

int64_t call_number(const struct call *call, const char *name)
{
	return strtoll(call_text(call, name) ?: "", NULL, 10);
}

struct reply reply_text(unsigned int status, const char *format, ...)
{
	char *text;
	va_list args;
	int len;

	va_start(args, format);
	len = vasprintf(&text, format, args);
	va_end(args);
	return (struct reply){ status, "text/plain; charset=utf-8", len < 0 ? NULL : text,
			       .len = len };
}

struct reply reply_json(struct pubscan_event *event)
{
	size_t len = 0;
	char *json = event_finish(event) < 0 ? NULL : stream_json(event, &len);

	return (struct reply){ MHD_HTTP_OK, "application/json", json, .len = len };
}

struct reply reply_failure(const struct tally *tally)
{
	return reply_text(MHD_HTTP_INTERNAL_SERVER_ERROR, "%s: %s", _("The tally cannot be used"),
			  tally_error(tally));
}

enum MHD_Result reply_send(const struct reply *reply, const struct request *request)
{
	struct MHD_Response *response;

	if (!reply->has_file)
		return request_answer_body(request, reply->status, reply->type, reply->body,
					   reply->len);
	response = MHD_create_response_from_fd64(lseek(reply->file, 0, SEEK_END), reply->file);
	if (!response)
		close(reply->file);
	return request_answer(request, reply->status, reply->type, response);
}

void reply_drop(struct reply *reply)
{
	free(reply->body);
	if (reply->has_file)
		close(reply->file);
}
