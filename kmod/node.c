// SPDX-License-Identifier: GPL-2.0-only
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "hid.h"
#include "modes.h"
#include "node.h"
#include "wedge.h"

static int node_open(struct inode *inode, struct file *file)
{
	file->private_data = pubscan_source_create();
	return file->private_data ? stream_open(inode, file) : -ENOMEM;
}

static int node_release(struct inode *inode, struct file *file)
{
	struct pubscan_source *source = file->private_data;
	const struct pubscan_front *front;

	/* The line discipline may be attaching through a reference of its own. */
	mutex_lock(&source->attach_lock);
	spin_lock_irq(&source->lock);
	front = source->front;
	source->front = NULL;
	WRITE_ONCE(source->closed, true);
	spin_unlock_irq(&source->lock);
	if (front && front->detach)
		front->detach(source);
	mutex_unlock(&source->attach_lock);
	pubscan_source_put(source);
	return 0;
}

static ssize_t node_read(struct kiocb *iocb, struct iov_iter *to)
{
	struct pubscan_source *source = iocb->ki_filp->private_data;

	for (;;) {
		/* Asked first, so that a record queued just before the hang-up is still read. */
		bool gone = pubscan_source_poll(source) & EPOLLHUP;
		ssize_t len;

		if (mutex_lock_interruptible(&source->read_lock))
			return -ERESTARTSYS;
		len = pubscan_queue_read(&source->queue, to, READ_ONCE(source->keep));
		mutex_unlock(&source->read_lock);
		if (len)
			return len;
		if (gone)
			return -ENODEV;
		if (iocb->ki_filp->f_flags & O_NONBLOCK)
			return -EAGAIN;
		if (wait_event_interruptible(source->wait,
					     pubscan_source_poll(source) & (EPOLLIN | EPOLLHUP)))
			return -ERESTARTSYS;
	}
}

static __poll_t node_poll(struct file *file, poll_table *table)
{
	struct pubscan_source *source = file->private_data;

	poll_wait(file, &source->wait, table);
	return pubscan_source_poll(source);
}

static int node_set_framing(struct pubscan_source *source, const void __user *from)
{
	struct pubscan_framing *framing = memdup_user(from, sizeof(*framing));
	unsigned long flags;
	int error = -EINVAL;

	if (IS_ERR(framing))
		return PTR_ERR(framing);
	if (pubscan_framing_is_valid(framing)) {
		pubscan_source_enter(source, &flags);
		source->stream.framing = *framing;
		pubscan_source_leave(source, flags);
		error = 0;
	}
	kfree(framing);
	return error;
}

static int node_attach(struct pubscan_source *source, const void __user *from)
{
	const struct pubscan_front *front;
	struct pubscan_attach request;
	struct file *device;
	int error;

	if (copy_from_user(&request, from, sizeof(request)))
		return -EFAULT;
	if (request.source)
		return -EINVAL;
	if (request.transport == PUBSCAN_TRANSPORT_KEYBOARD)
		front = &pubscan_wedge_front;
	else if (request.transport == PUBSCAN_TRANSPORT_HIDPOS)
		front = &pubscan_hid_front;
	else
		return -EINVAL;

	/*
	 * Whoever captures a device must be able to read it. fget() refuses O_PATH. A descriptor
	 * that logind has revoked keeps its mode, and says so only to poll().
	 */
	device = fget(request.fd);
	if (!device)
		return -EBADF;
	if (!(device->f_mode & FMODE_READ))
		error = -EBADF;
	else if (!S_ISCHR(file_inode(device)->i_mode) || vfs_poll(device, NULL) & EPOLLERR)
		error = -ENODEV;
	else
		error = pubscan_source_attach(source, front, &request, device);
	fput(device);
	return error;
}

static int node_set_mute(struct pubscan_source *source, const u32 __user *from)
{
	unsigned long flags;
	u32 mute;

	if (get_user(mute, from))
		return -EFAULT;
	if (mute > 1)
		return -EINVAL;
	pubscan_source_enter(source, &flags);
	source->mute = mute;
	pubscan_source_leave(source, flags);
	return 0;
}

static int node_get_status(struct pubscan_source *source, void __user *to)
{
	struct pubscan_status status;

	/* With the reader held off, the count of records is that of one moment. */
	if (mutex_lock_interruptible(&source->read_lock))
		return -ERESTARTSYS;
	pubscan_source_status(source, &status);
	mutex_unlock(&source->read_lock);
	return copy_to_user(to, &status, sizeof(status)) ? -EFAULT : 0;
}

static int node_ack(struct pubscan_source *source, const void __user *from)
{
	u64 seq;

	if (copy_from_user(&seq, from, sizeof(seq)))
		return -EFAULT;
	if (mutex_lock_interruptible(&source->read_lock))
		return -ERESTARTSYS;
	pubscan_queue_ack(&source->queue, seq);
	mutex_unlock(&source->read_lock);
	return 0;
}

static int node_rewind(struct pubscan_source *source)
{
	if (mutex_lock_interruptible(&source->read_lock))
		return -ERESTARTSYS;
	pubscan_queue_rewind(&source->queue);
	mutex_unlock(&source->read_lock);
	wake_up_interruptible_poll(&source->wait, EPOLLIN | EPOLLRDNORM);
	return 0;
}

static int node_trigger(struct pubscan_source *source, const u32 __user *from)
{
	int error = -EOPNOTSUPP;
	u32 triggers;

	if (get_user(triggers, from))
		return -EFAULT;
	if (mutex_lock_interruptible(&source->attach_lock))
		return -ERESTARTSYS;
	if (source->front && source->front->trigger)
		error = source->front->trigger(source, triggers);
	mutex_unlock(&source->attach_lock);
	return error;
}

static long node_ioctl(struct file *file, unsigned int command, unsigned long arg)
{
	struct pubscan_source *source = file->private_data;
	void __user *user = (void __user *)arg;

	switch (command) {
	case PUBSCAN_GET_VERSION:
		return put_user(PUBSCAN_INTERFACE_VERSION, (u32 __user *)user);
	case PUBSCAN_SET_FRAMING:
		return node_set_framing(source, user);
	case PUBSCAN_ATTACH:
		return node_attach(source, user);
	case PUBSCAN_SET_MUTE:
		return node_set_mute(source, user);
	case PUBSCAN_GET_STATUS:
		return node_get_status(source, user);
	case PUBSCAN_ACK:
		return node_ack(source, user);
	case PUBSCAN_REWIND:
		return node_rewind(source);
	case PUBSCAN_TRIGGER:
		return node_trigger(source, user);
	case PUBSCAN_SWAP_MODES:
		return pubscan_modes_swap(user);
	default:
		return -ENOTTY;
	}
}

static const struct file_operations node_fops = {
	.owner = THIS_MODULE,
	.open = node_open,
	.release = node_release,
	.read_iter = node_read,
	.poll = node_poll,
	.unlocked_ioctl = node_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

static struct miscdevice node = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "pubscan",
	.fops = &node_fops,
	.mode = 0600,
};

struct pubscan_source *pubscan_node_source(int fd)
{
	struct pubscan_source *source = ERR_PTR(-EBADF);
	struct file *file = fget(fd);

	if (!file)
		return source;
	if (file->f_op == &node_fops) {
		source = file->private_data;
		pubscan_source_get(source);
	}
	fput(file);
	return source;
}

int pubscan_node_register(void)
{
	return misc_register(&node);
}

void pubscan_node_unregister(void)
{
	misc_deregister(&node);
}
