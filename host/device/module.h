/* SPDX-License-Identifier: MIT */
/* Where user space finds the kernel module. */
#ifndef HOST_DEVICE_MODULE_H
#define HOST_DEVICE_MODULE_H

#include <stdbool.h>

#define MODULE_NODE "/dev/pubscan"
#define MODULE_SYSFS "/sys/module/pubscan"
#define MODULE_VERSION_SIZE 32

/* The version of the module that is loaded, which any user may ask. False if none is. */
bool module_version(char version[MODULE_VERSION_SIZE]);

/* Whether the loaded module is sure to mark a code that was read again with its add-on. */
bool module_marks_rereads(void);

/* The number of the module's line discipline, or -ENOENT. */
int module_ldisc(void);

#endif
