# SPDX-License-Identifier: MIT
# The two libraries and the two programs. SANITIZE=1 builds them with ASan and UBSan.

CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
SONAME := libpubscan.so.0
CLIENT_SONAME := libpubscan-client.so.0

LIB_PACKAGES := expat
HOST_PACKAGES := inih libevdev xkbcommon libudev libsystemd
DESK_PACKAGES := glib-2.0 sqlite3 libpng freetype2 fontconfig libmicrohttpd icu-i18n icu-uc
CLI_PACKAGES := libinput $(if $(WITH_DESK),$(DESK_PACKAGES))
# libzip, libgsf and YAZ are loaded when such a file is read, so only their headers are needed here.
PACKAGES := $(sort libzip libgsf-1 $(LIB_PACKAGES) $(HOST_PACKAGES) $(CLI_PACKAGES))

libs = $(shell $(PKG_CONFIG) --libs $(1))
LIB_LIBS = $(call libs,$(LIB_PACKAGES)) -lcsv
HOST_LIBS = $(LIB_LIBS) $(call libs,$(HOST_PACKAGES)) -pthread
CLI_LIBS = $(HOST_LIBS) $(call libs,$(CLI_PACKAGES)) $(if $(WITH_DESK),-lzint) -lm

LANGUAGES := $(sort $(basename $(notdir $(wildcard po/*.po))))

WARNINGS := -Wall -Wextra -Wshadow -Wformat=2 -Wstrict-prototypes -Wmissing-prototypes -Wvla
DEFINES := -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DVERSION='"$(VERSION)"' \
	-DSYSCONFDIR='"$(SYSCONFDIR)"' -DLANGUAGES='"en $(LANGUAGES)"' \
	-DWITH_DESK=$(if $(WITH_DESK),1,0)
# Headers are named from the top. core/stream is here for the kernel's header, which needs record.h.
INCLUDES = -I. -Icore/include -Iclient/include -Icore/stream \
	$(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(PACKAGES)))
SANITIZERS := $(if $(SANITIZE),-fsanitize=address -fsanitize=undefined \
	-fno-sanitize-recover=all -fno-omit-frame-pointer)
ALL_CPPFLAGS = -std=gnu11 $(DEFINES) $(INCLUDES) $(CPPFLAGS)
ALL_CFLAGS = $(WARNINGS) $(if $(WERROR),-Werror) -fPIC -fno-semantic-interposition \
	$(SANITIZERS) $(CFLAGS)
LINK = $(CC) $(ALL_CFLAGS) -Wl,--as-needed $(LDFLAGS)

objects = $(patsubst %.c,$(B)/obj/%.o,$(sort $(shell find $(1) -name '*.c')))
CORE_OBJECTS := $(call objects,core)
HOST_OBJECTS := $(call objects,host)
CLIENT_OBJECTS := $(call objects,client/library host/event)
DAEMON_OBJECTS := $(call objects,daemon)
DESK_OBJECTS := $(call objects,desk web client/language/local.c \
	$(addprefix cli/commands/,deliveries label returns serve.c titles/history_json.c))
CLI_OBJECTS := $(filter-out $(DESK_OBJECTS),$(call objects,cli client)) \
	$(if $(WITH_DESK),$(DESK_OBJECTS)) $(B)/po/catalogues.o

## all: Build the libraries, pubscan and pubscand (the default); DESK=no for a till alone
.PHONY: all
all: $(B)/pubscan $(B)/pubscand $(B)/libpubscan.so $(B)/libpubscan-client.so

# Changes when what is compiled in does.
.PHONY: always
$(B)/defines: always
	@mkdir -p $(@D)
	@echo $(DEFINES) | cmp -s - $@ || echo $(DEFINES) >$@

$(B)/obj/%.o: %.c $(B)/defines
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c -o $@ $<

$(B)/obj/web/assets.o: $(wildcard web/pages/*)
$(B)/obj/desk/store/schema.o: $(wildcard desk/*/*.sql)

$(B)/libcore.a: $(CORE_OBJECTS)
$(B)/libhost.a: $(HOST_OBJECTS)
$(B)/libcore.a $(B)/libhost.a:
	rm -f $@
	$(AR) rcs $@ $^

$(B)/$(SONAME): $(CORE_OBJECTS) core/libpubscan.map
	$(LINK) -shared -Wl,-soname,$(SONAME) -Wl,--version-script=core/libpubscan.map \
		-o $@ $(CORE_OBJECTS) $(LIB_LIBS)

$(B)/$(CLIENT_SONAME): $(CLIENT_OBJECTS) $(B)/$(SONAME) client/libpubscan-client.map
	$(LINK) -shared -Wl,-soname,$(CLIENT_SONAME) \
		-Wl,--version-script=client/libpubscan-client.map \
		-o $@ $(CLIENT_OBJECTS) $(B)/$(SONAME) $(call libs,libsystemd)

$(B)/%.so: $(B)/%.so.0
	ln -sf $(<F) $@

$(B)/pubscand: $(DAEMON_OBJECTS) $(B)/libhost.a $(B)/libcore.a
	$(LINK) -o $@ $^ $(HOST_LIBS)

$(B)/pubscan: $(CLI_OBJECTS) $(B)/libhost.a $(B)/libcore.a
	$(LINK) -o $@ $^ $(CLI_LIBS)

-include $(shell find $(B)/obj -name '*.d' 2>/dev/null)
