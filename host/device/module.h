/* SPDX-License-Identifier: MIT */
/* Where user space finds the kernel module. */
#ifndef HOST_DEVICE_MODULE_H
#define HOST_DEVICE_MODULE_H

#define MODULE_NODE "/dev/pubscan"

/* The number of the module's line discipline, or -ENOENT. */
int module_ldisc(void);

#endif
