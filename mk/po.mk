# SPDX-License-Identifier: MIT
# The translations. Each po/CODE.po is a language, and is built into pubscan.

CATALOGUES := $(LANGUAGES:%=$(B)/po/%.mo)

$(B)/po/%.mo: po/%.po
	@mkdir -p $(@D)
	msgfmt --check-format --endianness=little --no-hash -o $@ $<

$(B)/po/catalogues.c: po/embed $(CATALOGUES) $(B)/defines
	po/embed $(@D) $(LANGUAGES) >$@

$(B)/po/catalogues.o: $(B)/po/catalogues.c client/language/catalogue.h
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -c -o $@ $<

$(B)/po/LINGUAS: $(CATALOGUES)
	cp po/*.po $(@D) && echo $(LANGUAGES) >$@

$(B)/po/%.desktop.in: rules/%.desktop.in $(B)/po/LINGUAS
	env -u LINGUAS msgfmt --desktop --template=$< -d $(@D) -o $@

# Or `sudo make install` would leave a file of root's among what was built.
all: $(patsubst rules/%,$(B)/po/%,$(wildcard rules/*.desktop.in))

$(B)/po/pubscan.pot: always
	@mkdir -p $(@D)
	@po/extract $@

.PHONY: po lint-po
## po: Bring the translations' files up to the source
po: $(B)/po/pubscan.pot
	for file in po/*.po; do msgmerge --quiet --update --backup=none $$file $< && \
		msgattrib --no-obsolete -o $$file $$file || exit; done

lint-po: $(B)/po/pubscan.pot
	@po/check $< po/*.po
