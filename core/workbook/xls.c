// SPDX-License-Identifier: MIT
#include "xls.h"

#include <dlfcn.h>
#include <errno.h>
#include <gsf/gsf.h>
#include <locale.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "core/common/input_file.h"
#include "biff.h"

struct gsf {
	typeof(gsf_init) *init;
	typeof(gsf_input_memory_new) *input_memory_new;
	typeof(gsf_infile_msole_new) *infile_msole_new;
	typeof(gsf_infile_num_children) *infile_num_children;
	typeof(gsf_infile_name_by_index) *infile_name_by_index;
	typeof(gsf_infile_child_by_index) *infile_child_by_index;
	typeof(gsf_input_size) *input_size;
	typeof(gsf_input_read) *input_read;
};

#define FIND(name) (gsf.name = dlsym(library, "gsf_" #name))

/* -1 if it has none. */
static int find_stream(const struct gsf *gsf, GsfInfile *container, const char *name)
{
	int index = gsf->infile_num_children(container) - 1;

	while (index >= 0 && strcasecmp(gsf->infile_name_by_index(container, index) ?: "", name))
		index--;
	return index;
}

/* Replaces the *@bytes of a container with those of its workbook. */
static int open_container(const u8 **bytes, size_t *len)
{
	void *library = dlopen("libgsf-1.so.114", RTLD_LAZY);
	GsfInfile *container;
	GsfInput *stream;
	struct gsf gsf;
	int index;

	if (!library || !FIND(init) || !FIND(input_memory_new) || !FIND(infile_msole_new) ||
	    !FIND(infile_num_children) || !FIND(infile_name_by_index) ||
	    !FIND(infile_child_by_index) || !FIND(input_size) || !FIND(input_read))
		return -ELIBACC;
	gsf.init();
	container =
		gsf.infile_msole_new(gsf.input_memory_new(*bytes, (gsf_off_t)*len, FALSE), NULL);
	if (!container)
		return -EILSEQ;
	if (find_stream(&gsf, container, "EncryptedPackage") >= 0)
		return -EKEYREJECTED;
	/* Excel 97 could save both, and the second has no Unicode. */
	index = find_stream(&gsf, container, "Workbook");
	if (index < 0)
		index = find_stream(&gsf, container, "Book");
	if (index < 0)
		return gsf.infile_num_children(container) > 0 ? -ENOMSG : -EILSEQ;
	stream = gsf.infile_child_by_index(container, index);
	if (!stream)
		return -EILSEQ;
	*len = gsf.input_size(stream);
	*bytes = gsf.input_read(stream, *len, NULL);
	return *bytes ? 0 : -EILSEQ;
}

int xls_convert(int fd, const struct given_encoding *encoding, FILE *out)
{
	struct stat status;
	const u8 *bytes;
	size_t len;
	int r;

	if (fstat(fd, &status) < 0)
		return -errno;
	if (status.st_size > TABLE_FILE_MAX)
		return -EFBIG;
	len = status.st_size;
	bytes = mmap(NULL, len, PROT_READ, MAP_PRIVATE, fd, 0);
	if (bytes == MAP_FAILED)
		return -errno;
	uselocale(newlocale(LC_ALL_MASK, "C", NULL));
	r = biff_recognise(bytes, len) ? 0 : open_container(&bytes, &len);
	return r ?: biff_convert(bytes, len, encoding->name, out);
}
