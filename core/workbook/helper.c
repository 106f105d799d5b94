// SPDX-License-Identifier: MIT
#include "helper.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/common/input_file.h"
#include "core/common/text.h"

#define SECONDS_MAX 60
#define MORE_MEMORY_MAX (400UL << 20)

/* The helper's descriptors. */
enum {
	INPUT = 3,
	OUTPUT,
	RESULT,
	DESCRIPTORS
};

void helper_put_text(FILE *out, const char *text)
{
	for (const char *end = text + strlen(text); text < end;) {
		const char *start = text;
		uint32_t c = text_next(&text, end);

		if (c < ' ' || c == TEXT_MALFORMED || c == 0xfffe || c == 0xffff)
			fputs(c < ' ' ? " " : TEXT_REPLACEMENT, out);
		else if (c == '<' || c == '>' || c == '&' || c == '"')
			fprintf(out, "&#%u;", c);
		else
			fwrite(start, 1, text - start, out);
	}
}

static void set_limit(int resource, rlim_t most)
{
	setrlimit(resource, &(struct rlimit){ most, most });
}

/* It ends by itself, leaves no core file, and runs none of the caller's signal handlers. */
static void confine(void)
{
	char pages[32] = "";
	int statm = open("/proc/self/statm", O_RDONLY);
	sigset_t none;

	for (int number = 1; number < NSIG; number++)
		signal(number, SIG_DFL);
	signal(SIGXFSZ, SIG_IGN);
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	alarm(SECONDS_MAX);
	set_limit(RLIMIT_CORE, 0);
	set_limit(RLIMIT_FSIZE, TABLE_FILE_MAX);
	if (read(statm, pages, sizeof(pages) - 1) > 0)
		set_limit(RLIMIT_AS, strtoul(pages, NULL, 10) * getpagesize() + MORE_MEMORY_MAX);
	close(statm);
}

/* It keeps none of the caller's devices, locks or streams. */
static void keep_only(int fds[DESCRIPTORS])
{
	for (int i = 0; i < DESCRIPTORS; i++)
		fds[i] = fcntl(fds[i], F_DUPFD, DESCRIPTORS);
	for (int i = 0; i < DESCRIPTORS; i++)
		dup2(fds[i], i);
	closefrom(DESCRIPTORS);
}

static void run_helper(int input, int output, int result, const struct given_encoding *encoding,
		       helper_fn convert)
{
	int null = open("/dev/null", O_RDWR), r;
	FILE *out;

	keep_only((int[]){ null, null, null, input, output, result });
	confine();
	out = fdopen(OUTPUT, "w");
	r = out ? convert(INPUT, encoding, out) : -ENOMEM;
	if (r == -ENOMEM || (r == 0 && (ferror(out) || fclose(out) != 0)))
		r = -EFBIG;
	_exit(write(RESULT, &r, sizeof(r)) < 0);
}

int helper_convert(int fd, const struct given_encoding *encoding, helper_fn convert)
{
	int output = memfd_create("converted", MFD_CLOEXEC), result[2] = { -1, -1 }, r;
	pid_t helper = output < 0 || pipe2(result, O_CLOEXEC) < 0 ? -1 : fork();
	int status = 0;

	if (!helper)
		run_helper(fd, output, result[1], encoding, convert);
	r = helper < 0 ? -errno : -EILSEQ;
	close(fd);
	close(result[1]);
	/* Not by its exit status, which the caller's handling of SIGCHLD may take away. */
	if (helper > 0 && TEMP_FAILURE_RETRY(read(result[0], &r, sizeof(r))) != sizeof(r))
		r = -EILSEQ;
	if (helper > 0)
		TEMP_FAILURE_RETRY(waitpid(helper, &status, 0));
	if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
		r = -ETIME;
	close(result[0]);
	if (r < 0)
		close(output);
	return r < 0 ? r : output;
}
