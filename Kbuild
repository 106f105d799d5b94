# SPDX-License-Identifier: GPL-2.0-only
include $(src)/mk/version.mk

ccflags-y := -I$(src)/core/stream -I$(src)/kmod -I$(src)/kmod/uapi \
	-D'pr_fmt(format)="pubscan: " format' -DPUBSCAN_VERSION='"$(PUBSCAN_VERSION)"'

stream := $(addprefix core/stream/,symbol.o frame.o stream.o keys.o descriptor.o hidpos.o)
source := kmod/queue.o kmod/source.o

obj-m := pubscan.o
pubscan-y := $(stream) $(source) $(addprefix kmod/,main.o node.o wedge.o ldisc.o modes.o hid.o)

ifdef KUNIT
obj-m += pubscan-test.o
pubscan-test-y := $(stream) $(source) $(addprefix kmod/tests/,stream_test.o source_test.o)
endif
