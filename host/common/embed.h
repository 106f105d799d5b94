/* SPDX-License-Identifier: MIT */
/* Builds a text file into the program. The makefile has to name it for the object. */
#ifndef HOST_COMMON_EMBED_H
#define HOST_COMMON_EMBED_H

#define EMBED(name, path)                                      \
	__asm__(".pushsection .rodata\n" #name ":\n"           \
		".incbin \"" path "\"\n.byte 0\n.popsection"); \
	extern const char name[] __attribute__((visibility("hidden")))

#endif
