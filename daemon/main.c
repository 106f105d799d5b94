// SPDX-License-Identifier: MIT
/* The command line of pubscand. */
#include <getopt.h>

#include "core/common/calendar.h"
#include "core/common/date_text.h"
#include "host/event/bus.h"
#include "classify.h"
#include "daemon.h"

static const char usage[] =
	"Usage: pubscand [OPTION]...\n"
	"\n"
	"Reads barcode scanners and publishes each scan on D-Bus as " BUS_NAME ".\n"
	"udev starts it when a scanner is plugged in.\n"
	"\n"
	"  --session      use the session bus, for trying it out\n"
	"  --config FILE  the settings (default " SETTINGS_PATH ")\n"
	"  --titles PATH  a title list or folder of them; may be repeated\n"
	"                 (default " TITLES_PATH ")\n"
	"  --deliveries PATH  a file or folder of them (default " DELIVERIES_PATH ")\n"
	"  --serial TTY   also read this serial port; may be repeated\n"
	"  --simulated    for pubscan simulate: read only those ports, a scan a line\n"
	"  --on DATE      for the same: date every scan to this day\n"
	"  --classify     for udev's rule: say whether a device is a scanner\n"
	"  --reclassify   as root: have udev grant the scanners that are newly named\n"
	"  --help, --version\n"
	"\n"
	"Example:\n"
	"  pubscand --session --serial /dev/ttyACM0 --titles titles.csv &\n"
	"  pubscan monitor --session\n";

struct flags {
	bool session, classify, reclassify;
	char titles[LIST_PATHS_SIZE];
};

static void take_path(const char **path, const char *flag)
{
	if (*path)
		log_warning("only the last %s is used", flag);
	*path = optarg;
}

/* Returns an exit status, or -1 to go on. */
static int parse_arguments(int argc, char **argv, struct config *config, struct flags *flags)
{
	static const struct option options[] = {
		{ "session", no_argument, NULL, 'u' },
		{ "config", required_argument, NULL, 'c' },
		{ "titles", required_argument, NULL, 't' },
		{ "deliveries", required_argument, NULL, 'd' },
		{ "serial", required_argument, NULL, 's' },
		{ "simulated", no_argument, NULL, 'm' },
		{ "on", required_argument, NULL, 'o' },
		{ "classify", no_argument, NULL, 'k' },
		{ "reclassify", no_argument, NULL, 'r' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ NULL, 0, NULL, 0 },
	};

	for (int option; (option = getopt_long(argc, argv, "h", options, NULL)) != -1;) {
		switch (option) {
		case 'u':
			flags->session = true;
			break;
		case 'c':
			take_path(&config->path, "--config");
			break;
		case 't':
			config->overrides.titles = flags->titles;
			if (list_paths_add(flags->titles, optarg))
				break;
			log_error("--titles takes " LIST_PATHS_EXPECTED);
			return EXIT_USAGE;
		case 'd':
			take_path(&config->overrides.deliveries, "--deliveries");
			break;
		case 's':
			config->serial_ports[config->n_serial_ports++] = optarg;
			break;
		case 'm':
			config->simulated = true;
			break;
		case 'o':
			config->on = date_text_day(optarg);
			config->overrides.on = optarg;
			if (config->on > calendar_day(1970, 1, 1) &&
			    config->on < calendar_day(2500, 1, 1))
				break;
			log_error("--on cannot be '%s'; use a day after 1970, as YYYY-MM-DD",
				  optarg);
			return EXIT_USAGE;
		case 'k':
			flags->classify = true;
			break;
		case 'r':
			flags->reclassify = true;
			break;
		case 'h':
		case 'V':
			fputs(option == 'h' ? usage : "pubscand " VERSION "\n", stdout);
			return EXIT_SUCCESS;
		default:
			log_error("see pubscand --help");
			return EXIT_USAGE;
		}
	}
	if (optind == argc)
		return -1;
	log_error("unexpected argument '%s'; see pubscand --help", argv[optind]);
	return EXIT_USAGE;
}

int main(int argc, char **argv)
{
	CLEANUP(freep) const char **serial_ports = calloc(argc, sizeof(*serial_ports));
	struct config config = { .serial_ports = serial_ports };
	struct flags flags = { 0 };
	int status = serial_ports ? parse_arguments(argc, argv, &config, &flags) : EXIT_FAILURE;

	if (status >= 0)
		return status;
	if (flags.classify)
		return classify(config.path);
	if (flags.reclassify)
		return reclassify(config.path);
	return daemon_run(&config, flags.session);
}
