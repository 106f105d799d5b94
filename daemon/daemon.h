/* SPDX-License-Identifier: MIT */
/* Joins the parts of the daemon, and runs them. */
#ifndef DAEMON_DAEMON_H
#define DAEMON_DAEMON_H

#include "daemon/common/config.h"

/* Wrong usage, such as a flag that names no file. systemd does not restart the daemon then. */
#define EXIT_USAGE 2

/* Runs until a signal ends it, and returns the exit status. @config has only its flags set. */
int daemon_run(const struct config *config, bool session);

#endif
