// SPDX-License-Identifier: MIT
#include "host/device/module.h"

#include <limits.h>
#include <string.h>
#include <sys/utsname.h>

#include "host/common/textfile.h"
#include "host/settings/settings.h"
#include "checks.h"

#define FILE_MAX (16 * 1024 * 1024UL)
#define SECURE_BOOT "/sys/firmware/efi/efivars/SecureBoot-8be4df61-93ca-11d2-aa0d-00e098032b8c"
#define MEANWHILE \
	"\nUntil then the daemon reads scanners itself, and can lose a scan while it restarts."

static bool file_has(const char *path, const char *text)
{
	CLEANUP(freep) char *content = NULL;

	return textfile_read(path, FILE_MAX, &content) >= 0 && strstr(content, text);
}

static bool is_secure_boot(void)
{
	CLEANUP(freep) char *bytes = NULL;
	size_t len;

	/* Four bytes of attributes come first. */
	return textfile_read_bytes(SECURE_BOOT, 16, &bytes, &len) >= 0 && len == 5 && bytes[4];
}

static bool needs_signature(void)
{
	return is_secure_boot() || file_has("/sys/module/module/parameters/sig_enforce", "Y") ||
	       file_has("/sys/kernel/security/lockdown", "[integrity]") ||
	       file_has("/sys/kernel/security/lockdown", "[confidentiality]");
}

static void explain_absence(struct checkup *checkup)
{
	bool is_optional = checkup->settings && checkup->settings->module_is_optional;
	enum level level = is_optional ? LEVEL_NOTE : LEVEL_PROBLEM;
	struct utsname system;
	char list[PATH_MAX];

	uname(&system);
	snprintf(list, sizeof(list), "/lib/modules/%s/modules.dep", system.release);
	if (!file_has(list, "/pubscan.ko"))
		report(checkup, level,
		       "Install pubscan-dkms and this kernel's headers, or in the source run\n"
		       "'make kmod && sudo make install-kmod'." MEANWHILE,
		       "the kernel module is not installed for Linux %s", system.release);
	else if (needs_signature())
		report(checkup, level,
		       "Enrol the key that DKMS signs with, and reboot:\n"
		       "sudo mokutil --import /var/lib/dkms/mok.pub" MEANWHILE,
		       "the kernel module is not loaded, and this kernel refuses one whose "
		       "signature it does not know (Secure Boot)");
	else
		report(checkup, level,
		       "Run 'sudo modprobe pubscan', which loads it or says why not, and then\n"
		       "'sudo systemctl reload pubscand'." MEANWHILE,
		       "the kernel module is installed, but not loaded");
}

static void check_ldisc(struct checkup *checkup)
{
	CLEANUP(freep) char *number = NULL;
	int ldisc = module_ldisc();

	if (ldisc >= 0)
		report_fine(checkup, "its line discipline is number %d", ldisc);
	else if (textfile_read(MODULE_SYSFS "/parameters/ldisc", 16, &number) >= 0 &&
		 *number == '0')
		report_fine(checkup, "its line discipline is switched off");
	else
		report_problem(
			checkup,
			"Pick a number below 31 that /proc/tty/ldiscs does not list, write\n"
			"'options pubscan ldisc=NUMBER' to /etc/modprobe.d/pubscan.conf, and reboot.\n"
			"Until then the daemon reads serial scanners itself.",
			"line discipline clash: another driver has number %ld",
			strtol(number ?: "", NULL, 10));
}

void check_module(struct checkup *checkup)
{
	char version[MODULE_VERSION_SIZE];

	checkup->check = "module";
	if (!module_version(version)) {
		explain_absence(checkup);
		return;
	}
	if (strverscmp(version, VERSION) >= 0)
		report_fine(checkup, "the kernel module is loaded, version %s", version);
	else
		report_problem(
			checkup,
			"Scanners go on working with it. Reboot when the till is free.\n"
			"If it is still older then, upgrade pubscan-dkms, or in the source run\n"
			"'make kmod && sudo make install-kmod', and reboot again.",
			"an older kernel module is still loaded: version %s, where pubscan is " VERSION,
			version);
	check_ldisc(checkup);
}
