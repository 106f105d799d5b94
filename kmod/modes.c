// SPDX-License-Identifier: GPL-2.0-only
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/major.h>
#include <linux/mount.h>
#include <linux/tty.h>
#include <linux/uaccess.h>
#include <linux/vt.h>

#include "modes.h"

/* Consoles and ptys are ttys too, and making one has effects of its own. */
static bool modes_may_be_port(dev_t number)
{
	if (MAJOR(number) == TTY_MAJOR)
		return MINOR(number) > MAX_NR_CONSOLES;
	return MAJOR(number) > TTYAUX_MAJOR;
}

/* The checks of open(), which an O_PATH descriptor has not been through. */
static int modes_get_device(int fd, dev_t *number)
{
	struct file *file = fget_raw(fd);
	struct inode *inode;
	int error;

	if (!file)
		return -EBADF;
	inode = file_inode(file);
	*number = inode->i_rdev;
	if (!S_ISCHR(inode->i_mode) || !modes_may_be_port(inode->i_rdev))
		error = -ENODEV;
	else if (file->f_path.mnt->mnt_flags & MNT_NODEV || inode->i_sb->s_iflags & SB_I_NODEV)
		error = -EACCES;
	else
		error = file_permission(file, MAY_READ | MAY_WRITE);
	fput(file);
	return error;
}

int pubscan_modes_swap(struct pubscan_modes __user *user)
{
	struct pubscan_modes modes;
	struct tty_struct *tty;
	dev_t number;
	int error;

	if (copy_from_user(&modes, user, sizeof(modes)))
		return -EFAULT;
	if (modes.reserved)
		return -EINVAL;
	error = modes_get_device(modes.fd, &number);
	if (error)
		return error;

	/* This makes the tty, locked, but does not start the port. Closing it saves its termios. */
	tty = tty_kopen_exclusive(number);
	if (IS_ERR(tty))
		return PTR_ERR(tty);
	if (tty->driver->type == TTY_DRIVER_TYPE_SERIAL) {
		down_write(&tty->termios_rwsem);
		swap(tty->termios.c_iflag, modes.iflag);
		swap(tty->termios.c_lflag, modes.lflag);
		up_write(&tty->termios_rwsem);
	} else {
		error = -ENODEV;
	}
	tty_unlock(tty);
	tty_kclose(tty);
	if (error)
		return error;
	return copy_to_user(user, &modes, sizeof(modes)) ? -EFAULT : 0;
}
