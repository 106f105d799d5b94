// SPDX-License-Identifier: MIT
#include <errno.h>
#include <glob.h>
#include <inttypes.h>
#include <sys/stat.h>

#include "cli/terminal/advice.h"
#include "client/calls.h"
#include "host/common/textfile.h"
#include "host/device/device.h"
#include "host/device/module.h"
#include "host/event/field.h"
#include "host/settings/lists.h"
#include "checks.h"

/* One or two periodicals without an add-on may just have none printed. */
#define NO_ADDON_MIN 3
/* Enough add-ons to tell that a scanner never sends one by itself. */
#define GLUED_MIN 20
#define UNLISTED_SIZE 200

struct visit {
	struct checkup *checkup;
	unsigned int n_scanners;
	int64_t n_unlisted;
};

static const struct symptom {
	const char *word, *problem, *remedy;
} states[] = {
	{ "grabbed", "another program has grabbed it, so its scans do not reach pubscan",
	  "End that program, or make it leave this device alone; 'sudo fuser -v NODE' names it.\n"
	  "pubscan takes over as soon as the grab ends." },
	{ "busy", "another program has the port open",
	  "'sudo fuser -v NODE' names it. pubscan takes the port as soon as it is free." },
	{ "denied", "the daemon has no permission to open it",
	  "Run 'sudo systemctl reload pubscand', or plug it in again, so that udev grants it." },
	{ "failed", "it cannot be read", "'journalctl -u pubscand' has the cause." },
}, counters[] = {
	{ "lost", "scans lost to a full queue",
	  "The daemon was away for thousands of scans; see 'journalctl -u pubscand'." },
	{ "oversize", "frames dropped as over 8,192 bytes",
	  "Look for a stuck scanner, or give it a suffix such as Enter." },
	{ "fragments", "scans cut short",
	  "Check its cable or battery. If it sends no suffix, set 'terminated = no'." },
	{ "line_errors", "frames dropped as garbled",
	  "For a serial port, compare speed, parity and data_bits with the scanner's own.\n"
	  "For a keyboard, load the kernel module: without it keys are lost while no daemon runs." },
	{ "addons_late", "add-ons that came too late to be joined to their code",
	  "Run 'sudo pubscan learn' again, or raise addon_wait_ms in the settings." },
	{ "not_retyped", "scans that could not be typed",
	  "The desktop's layout lacks a character; check desktop_layout and template." },
};

static bool is_modem_manager_running(void)
{
	bool found = false;
	glob_t names;

	if (glob("/proc/[0-9]*/comm", GLOB_NOSORT, NULL, &names) != 0)
		return false;
	for (size_t i = 0; i < names.gl_pathc && !found; i++) {
		CLEANUP(freep) char *name = NULL;

		found = textfile_read(names.gl_pathv[i], 64, &name) >= 0 &&
			strcmp(name, "ModemManager\n") == 0;
	}
	globfree(&names);
	return found;
}

static bool is_open_to_modem_manager(const char *node)
{
	CLEANUP(udev_unrefp) struct udev *udev = udev_new();
	CLEANUP(udev_device_unrefp) struct udev_device *port = NULL;
	struct stat st;

	if (stat(node, &st) == 0)
		port = udev_device_new_from_devnum(udev, 'c', st.st_rdev);
	return port && !udev_device_get_property_value(port, "ID_MM_DEVICE_IGNORE") &&
	       is_modem_manager_running();
}

static int64_t count_of(const struct pubscan_event *scanner, const char *name)
{
	return pubscan_value_integer(pubscan_value_find(field_find(scanner, "Counters"), name));
}

static void advise_on_addon_wait(struct checkup *checkup, const struct pubscan_event *scanner)
{
	int64_t wait = field_number(scanner, "AddonWaitMs");
	int64_t glued = count_of(scanner, "addons_glued");

	/* An unmarked second reading counts as glued, and with no wait it would be a second scan.
	 */
	if (field_equals(scanner, "Backend", "kernel") && !module_marks_rereads())
		return;
	if (wait && glued >= GLUED_MIN && !count_of(scanner, "addons_apart") &&
	    !count_of(scanner, "addons_late"))
		report_note(checkup, "'sudo pubscan learn' sets that.",
			    "%s: all %" PRId64 " add-ons came in one piece with their code; with "
			    "'addon_wait_ms = 0' a code without one comes %" PRId64 " ms sooner",
			    field_text(scanner, "Id"), glued, wait);
}

static void check_scanner(void *data, const struct pubscan_event *scanner)
{
	struct visit *visit = data;
	struct checkup *checkup = visit->checkup;
	const char *id = field_text(scanner, "Id"), *node = field_text(scanner, "Node");
	int64_t bare = count_of(scanner, "no_addon") - count_of(scanner, "addons_late");
	int64_t periodicals = count_of(scanner, "serials");
	unsigned int before = checkup->problems;

	visit->n_scanners++;
	visit->n_unlisted += count_of(scanner, "unlisted");
	for (const struct symptom *state = states; state < states + ARRAY_SIZE(states); state++)
		if (field_equals(scanner, "State", state->word))
			report_problem(checkup, state->remedy, "%s (%s): %s", id, node,
				       state->problem);
	for (size_t i = 0; i < ARRAY_SIZE(counters); i++)
		if (count_of(scanner, counters[i].word))
			report_problem(checkup, counters[i].remedy, "%s: %s: %" PRId64, id,
				       counters[i].problem, count_of(scanner, counters[i].word));
	if (field_equals(scanner, "Transport", "serial") && is_open_to_modem_manager(node))
		report_problem(checkup,
			       "Run 'sudo systemctl reload pubscand', so that udev\n"
			       "marks the port with ID_MM_DEVICE_IGNORE.",
			       "%s (%s): ModemManager may take the port for a modem", id, node);
	if (bare >= NO_ADDON_MIN && 2 * bare >= periodicals)
		report_problem(checkup, ADVICE_ADDONS,
			       "%s: %" PRId64 " of %" PRId64 " periodicals came without an add-on",
			       id, bare, periodicals);
	if (checkup->problems == before)
		report_fine(checkup, "%s (%s): %s, %s back end", id, node,
			    field_text(scanner, "State"), field_text(scanner, "Backend"));
	advise_on_addon_wait(checkup, scanner);
}

/* The backlog is decoded by today's list, so a title that was added since is not among these. */
static void check_unlisted(struct checkup *checkup, sd_bus *bus)
{
	CLEANUP(pubscan_event_freep) struct pubscan_event *event = NULL;
	CLEANUP(sd_bus_message_unrefp) sd_bus_message *scans = NULL;
	char codes[UNLISTED_SIZE] = "";

	if (pubscan_event_new(&event) < 0 ||
	    sd_bus_call_method(bus, BUS_NAME, BUS_ROOT, BUS_MANAGER, "GetScans", NULL, &scans, "t",
			       (uint64_t)0) < 0 ||
	    sd_bus_message_enter_container(scans, 'a', "a{sv}") < 0)
		return;
	while (bus_read_event(scans, event) > 0) {
		const char *code = pubscan_event_string(event, "issn") ?: field_text(event, "gtin");
		size_t len = strlen(codes);

		if (field_is_unlisted(event) && !strstr(codes, code) &&
		    len + strlen(code) + 2 < sizeof(codes))
			sprintf(codes + len, "%s%s", len ? ", " : "", code);
	}
	if (*codes)
		report_problem(
			checkup,
			"Add each with its periodicity, then run 'sudo systemctl reload pubscand'.",
			"scanned, but missing from the title list: %s", codes);
}

void checkup_ask_daemon(struct checkup *checkup, bool session)
{
	int r = session ? sd_bus_open_user(&checkup->bus) : sd_bus_open_system(&checkup->bus);

	if (r < 0)
		sd_bus_error_set_errno(&checkup->error, r);
	else
		client_get_in_force(checkup->bus, checkup->in_force, &checkup->error);
	/* The first release's daemon has no such method. */
	if (sd_bus_error_has_name(&checkup->error, SD_BUS_ERROR_UNKNOWN_METHOD))
		sd_bus_error_free(&checkup->error);
}

void check_daemon(struct checkup *checkup)
{
	struct visit visit = { .checkup = checkup };
	sd_bus_error *error = &checkup->error;
	int r = -EIO;

	checkup->check = "scanner";
	if (!sd_bus_error_is_set(error))
		r = client_scanners(checkup->bus, check_scanner, &visit, error);
	if (r >= 0 && !visit.n_scanners)
		report_problem(checkup,
			       "Plug one in. If it is in, 'sudo pubscan learn' sets it up.",
			       "no scanner is known");
	checkup->check = "unlisted";
	if (r >= 0 && visit.n_unlisted)
		check_unlisted(checkup, checkup->bus);
	checkup->check = "daemon";
	if (bus_is_denied(error))
		report_problem(checkup, "Run 'sudo adduser $USER pubscan', and log in again.",
			       "no permission: scans are for root and the group pubscan");
	else if (r < 0)
		report_problem(
			checkup,
			"'systemctl status pubscand' says whether it is installed, and why it stopped.",
			"the daemon does not answer: %s", error->message ?: strerror(-r));
	else
		report_fine(checkup, "the daemon answers");
}
