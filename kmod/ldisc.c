// SPDX-License-Identifier: GPL-2.0-only
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/tty.h>
#include <linux/uaccess.h>

#include "compat.h"
#include "ldisc.h"
#include "node.h"

static unsigned int ldisc = N_DEVELOPMENT;
module_param(ldisc, uint, 0444);
MODULE_PARM_DESC(ldisc, "Line discipline number for serial scanners, or 0 for none (default 29)");

#define EARLY_MAX 4096

struct line {
	/* Guards all below. The tty layer calls us only where we may sleep. */
	struct mutex lock;
	struct pubscan_source *source;
	/* A scanner with a stored batch starts as the port opens, before any source is attached. */
	size_t n_early;
	u8 early[EARLY_MAX];
	pubscan_tty_flag early_flags[EARLY_MAX];
};

static void line_feed(struct pubscan_source *source, const u8 *bytes, const pubscan_tty_flag *marks,
		      size_t count)
{
	unsigned long flags;
	u64 now = pubscan_source_enter(source, &flags);

	for (size_t i = 0; i < count; i++) {
		if (marks && marks[i] != TTY_NORMAL)
			pubscan_stream_error(&source->stream, now);
		else
			pubscan_stream_bytes(&source->stream, bytes + i, 1, now);
	}
	pubscan_source_leave(source, flags);
}

static void line_keep_early(struct line *line, u8 byte, pubscan_tty_flag mark)
{
	if (line->n_early == EARLY_MAX) {
		line->early_flags[EARLY_MAX - 1] = TTY_OVERRUN;
		return;
	}
	line->early[line->n_early] = byte;
	line->early_flags[line->n_early++] = mark;
}

/* The source's file and the line can close in either order, so each drops its own reference. */
static void line_drop_if_closed(struct line *line)
{
	if (line->source && READ_ONCE(line->source->closed)) {
		pubscan_source_put(line->source);
		line->source = NULL;
	}
}

static void line_receive(struct tty_struct *tty, const u8 *bytes, const pubscan_tty_flag *marks,
			 pubscan_tty_count count)
{
	struct line *line = tty->disc_data;

	mutex_lock(&line->lock);
	line_drop_if_closed(line);
	if (line->source)
		line_feed(line->source, bytes, marks, count);
	else
		for (size_t i = 0; i < count; i++)
			line_keep_early(line, bytes[i], marks ? marks[i] : TTY_NORMAL);
	mutex_unlock(&line->lock);
}

static int line_attach(struct pubscan_source *source, void *target)
{
	struct line *line = target;
	int error = -EBUSY;

	mutex_lock(&line->lock);
	line_drop_if_closed(line);
	if (!line->source) {
		pubscan_source_get(source);
		line->source = source;
		line_feed(source, line->early, line->early_flags, line->n_early);
		line->n_early = 0;
		error = 0;
	}
	mutex_unlock(&line->lock);
	return error;
}

static const struct pubscan_front line_front = { .attach = line_attach };

/*
 * The ioctl may have come through a descriptor that can only write, as write(1) has. A line
 * discipline is not told which file that was, so the caller names one.
 *
 * The tty layer exports no way from a file to its tty, hence the walk over tty->tty_files. Device
 * numbers would not do: each devpts mount numbers its ptys from 0.
 */
static int line_check_reader(struct tty_struct *tty, int fd)
{
	struct file *file = fget(fd);
	struct tty_file_private *opener;
	int error = -ENODEV;

	if (!file)
		return -EBADF;
	spin_lock(&tty->files_lock);
	/* A hang-up takes away a file's access, but leaves it in the list with its mode. */
	list_for_each_entry(opener, &tty->tty_files, list)
		if (opener->file == file && !tty_hung_up_p(file))
			error = file->f_mode & FMODE_READ ? 0 : -EBADF;
	spin_unlock(&tty->files_lock);
	fput(file);
	return error;
}

static int line_attach_from_user(struct tty_struct *tty, const void __user *from)
{
	struct pubscan_source *source;
	struct pubscan_attach request;
	int error;

	if (copy_from_user(&request, from, sizeof(request)))
		return -EFAULT;
	if (request.transport != PUBSCAN_TRANSPORT_SERIAL)
		return -EINVAL;
	error = line_check_reader(tty, request.fd);
	if (error)
		return error;
	source = pubscan_node_source(request.source);
	if (IS_ERR(source))
		return PTR_ERR(source);
	error = pubscan_source_attach(source, &line_front, &request, tty->disc_data);
	pubscan_source_put(source);
	return error;
}

/* For 32-bit callers too: the tty layer falls back on this, with the pointer converted. */
static int line_ioctl(struct tty_struct *tty, unsigned int command, unsigned long arg)
{
	if (command == PUBSCAN_LDISC_ATTACH)
		return line_attach_from_user(tty, (void __user *)arg);
	return tty_mode_ioctl(tty, command, arg);
}

static int line_open(struct tty_struct *tty)
{
	struct line *line = kvzalloc(sizeof(*line), GFP_KERNEL_ACCOUNT);

	if (!line)
		return -ENOMEM;
	mutex_init(&line->lock);
	tty->disc_data = line;
	tty->receive_room = EARLY_MAX;
	/* The discipline before us may have left it throttled. */
	tty_unthrottle(tty);
	return 0;
}

/* Also on hang-up. The tty layer has seen to it that no other call is running. */
static void line_close(struct tty_struct *tty)
{
	struct line *line = tty->disc_data;

	if (line->source) {
		pubscan_source_hang_up(line->source);
		pubscan_source_put(line->source);
	}
	tty->disc_data = NULL;
	mutex_destroy(&line->lock);
	kvfree_sensitive(line, sizeof(*line));
}

static struct tty_ldisc_ops line_ops = {
	.owner = THIS_MODULE,
	.name = PUBSCAN_LDISC_NAME,
	.open = line_open,
	.close = line_close,
	.ioctl = line_ioctl,
	.receive_buf = line_receive,
};

/*
 * tty_register_ldisc() would replace another driver's discipline without a word, and the tty
 * layer shows its table nowhere but in this file.
 */
static int line_check_number_is_free(void)
{
	struct file *file = filp_open("/proc/tty/ldiscs", O_RDONLY, 0);
	char *table, row_end[16];
	ssize_t len = -ENOMEM;
	loff_t position = 0;

	if (IS_ERR(file))
		return PTR_ERR(file);
	snprintf(row_end, sizeof(row_end), " %u\n", ldisc);
	table = kzalloc(PAGE_SIZE, GFP_KERNEL);
	if (table)
		len = kernel_read(file, table, PAGE_SIZE - 1, &position);
	if (len >= 0)
		len = strstr(table, row_end) ? -EBUSY : 0;
	kfree(table);
	fput(file);
	return len;
}

int pubscan_ldisc_register(void)
{
	int error;

	if (!ldisc)
		return 0;
	if (ldisc >= NR_LDISCS) {
		pr_err("ldisc=%u is not below %d\n", ldisc, NR_LDISCS);
		return -EINVAL;
	}
	error = line_check_number_is_free();
	if (error) {
		pr_warn("line discipline %u %s: serial scanners are left to user space\n", ldisc,
			error == -EBUSY ? "is taken" : "cannot be checked");
		return 0;
	}
	line_ops.num = ldisc;
	return tty_register_ldisc(&line_ops);
}

void pubscan_ldisc_unregister(void)
{
	/*
	 * A later driver may have taken the number, and unregistering goes by the number alone. The
	 * table does not show a module that is being unloaded, so any row there is another's.
	 */
	if (line_ops.num && line_check_number_is_free() != -EBUSY)
		tty_unregister_ldisc(&line_ops);
}
