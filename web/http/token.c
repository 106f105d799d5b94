// SPDX-License-Identifier: MIT
#include "token.h"

#include <errno.h>
#include <grp.h>
#include <string.h>
#include <sys/stat.h>
#include <systemd/sd-id128.h>

#include "client/terminal/message.h"
#include "host/common/state_file.h"
#include "host/common/textfile.h"

/* The 1 is the version of the format, which is the token and a line end. */
#define NAME "token1"

/* Outside its service, the server keeps its state where other programs of the user do. */
static bool choose_folder(void)
{
	const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
	char path[PATH_MAX];

	if (getenv("STATE_DIRECTORY"))
		return true;
	if (state && *state == '/')
		snprintf(path, sizeof(path), "%s/pubscan/", state);
	else if (home && *home == '/')
		snprintf(path, sizeof(path), "%s/.local/state/pubscan/", home);
	else
		return false;
	for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
		*slash = '\0';
		mkdir(path, 0700);
	}
	*strrchr(path, '/') = '\0';
	return setenv("STATE_DIRECTORY", path, true) == 0;
}

static void write_token(FILE *out, void *token)
{
	fprintf(out, "%s\n", (const char *)token);
}

static int make_token(char token[TOKEN_LEN + 1])
{
	const struct group *group = getgrnam("pubscan");
	sd_id128_t random;

	TRY(sd_id128_randomize(&random));
	return state_file_replace(NAME, group && group->gr_gid == getegid() ? 0640 : 0600,
				  write_token, sd_id128_to_string(random, token));
}

bool token_load(char token[TOKEN_LEN + 1])
{
	CLEANUP(freep) char *text = NULL;
	char path[PATH_MAX];
	int r;

	if (!choose_folder() || !state_file_path(path, NAME)) {
		message_error("there is no folder for the token; set HOME or STATE_DIRECTORY");
		return false;
	}
	r = textfile_read(path, 256, &text);
	if (r == -ENOENT) {
		r = make_token(token);
	} else if (r >= 0 && strspn(text, "0123456789abcdef") == TOKEN_LEN) {
		snprintf(token, TOKEN_LEN + 1, "%s", text);
	} else if (r >= 0) {
		message_error("%s holds no token; remove it, and a new one is made", path);
		return false;
	}
	if (r < 0)
		message_error("%s: %s", path, textfile_strerror(r));
	return r >= 0;
}

bool token_matches(const char *token, const char *given)
{
	unsigned int difference = 0;

	if (!given || strlen(given) != TOKEN_LEN)
		return false;
	for (size_t i = 0; i < TOKEN_LEN; i++)
		difference |= token[i] ^ given[i];
	return !difference;
}
