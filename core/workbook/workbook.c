// SPDX-License-Identifier: MIT
#include "workbook.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/common/input_file.h"
#include "ods.h"
#include "xlsx.h"

bool workbook_is_zip(int fd)
{
	char start[4];

	return pread(fd, start, sizeof(start), 0) == sizeof(start) &&
	       memcmp(start, "PK\3\4", 4) == 0;
}

static void report_error(const struct reporter *reporter, const struct archive *archive,
			 const struct sheet *sheet, int error)
{
	if (error == -ELIBACC)
		problem_report(reporter, 0, "install it, or save the sheet as CSV",
			       "reading a workbook needs the library libzip");
	else if (error == -EILSEQ)
		problem_report(reporter, 0, "save it again as XLSX, ODS or CSV, with no password",
			       "this is no workbook that can be read: %s", archive->cause);
	else
		input_file_report(reporter, sheet ? sheet->row : 0, error);
}

int workbook_read(int fd, const struct reporter *reporter, sheet_fn take, void *data)
{
	struct archive archive;
	int r = archive_open(&archive, fd);
	struct sheet *sheet = r < 0 ? NULL : sheet_new(take, data);

	if (r == 0 && !sheet)
		r = -ENOMEM;
	if (r == 0)
		r = archive_has(&archive, ODS_CONTENT) ? ods_read(&archive, sheet) :
							 xlsx_read(&archive, sheet);
	if (r < 0 && !(sheet && sheet->refused))
		report_error(reporter, &archive, sheet, r);
	sheet_free(sheet);
	archive_close(&archive);
	return r == -EMSGSIZE ? -EFBIG : r;
}
