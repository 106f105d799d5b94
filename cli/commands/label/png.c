// SPDX-License-Identifier: MIT
/* Some 600 dpi: exactly so many that a bar is whole pixels wide, and the file says how many. */
#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include <math.h>
#include <png.h>
#include <string.h>
#include FT_FREETYPE_H

#include "formats.h"

#define PIXELS_PER_MM (600 / 25.4)

struct raster {
	double scale;
	long width, height;
	/* 0 is white. */
	u8 *ink;
};

static void put_ink(struct raster *raster, long x, long y, u8 ink)
{
	if (x >= 0 && x < raster->width && y >= 0 && y < raster->height &&
	    ink > raster->ink[y * raster->width + x])
		raster->ink[y * raster->width + x] = ink;
}

static long to_pixels(const struct raster *raster, double mm)
{
	/* Off the half, where rounding errors would make equal bars unequal. */
	return lround(mm * raster->scale + 0.0123);
}

static void draw_box(struct raster *raster, const struct mark *box)
{
	for (long y = to_pixels(raster, box->y); y < to_pixels(raster, box->y + box->height); y++)
		for (long x = to_pixels(raster, box->x); x < to_pixels(raster, box->x + box->width);
		     x++)
			put_ink(raster, x, y, 0xff);
}

static void draw_text(struct raster *raster, const struct mark *mark, FT_Face face)
{
	const FT_Bitmap *bitmap = &face->glyph->bitmap;
	size_t len = strlen(mark->text);

	FT_Set_Pixel_Sizes(face, 0, to_pixels(raster, mark->height));
	for (size_t i = 0; i < len; i++) {
		long left, top;

		if (FT_Load_Char(face, (u8)mark->text[i], FT_LOAD_RENDER | FT_LOAD_NO_BITMAP) != 0)
			continue;
		left = to_pixels(raster, mark_centre(mark, i, len)) + face->glyph->bitmap_left -
		       face->glyph->advance.x / 128;
		top = to_pixels(raster, mark->y) - face->glyph->bitmap_top;
		for (long y = 0; y < (long)bitmap->rows; y++)
			for (long x = 0; x < (long)bitmap->width; x++)
				put_ink(raster, left + x, top + y,
					bitmap->buffer[y * bitmap->pitch + x]);
	}
}

static FT_Face open_font(FT_Library library)
{
	FcPattern *wanted = FcNameParse((const FcChar8 *)"OCR B,DejaVu Sans Mono,monospace");
	FcPattern *found = NULL;
	FT_Face face = NULL;
	FcResult result;
	FcChar8 *file;

	if (wanted && FcConfigSubstitute(NULL, wanted, FcMatchPattern)) {
		FcDefaultSubstitute(wanted);
		found = FcFontMatch(NULL, wanted, &result);
	}
	if (found && FcPatternGetString(found, FC_FILE, 0, &file) == FcResultMatch)
		FT_New_Face(library, (const char *)file, 0, &face);
	FcPatternDestroy(found);
	FcPatternDestroy(wanted);
	FcFini();
	return face;
}

static bool draw_marks(struct raster *raster, const struct drawing *drawing)
{
	FT_Library library = NULL;
	FT_Face face = FT_Init_FreeType(&library) == 0 ? open_font(library) : NULL;

	for (size_t i = 0; face && i < drawing->count; i++) {
		if (*drawing->marks[i].text)
			draw_text(raster, &drawing->marks[i], face);
		else
			draw_box(raster, &drawing->marks[i]);
	}
	FT_Done_FreeType(library);
	return face;
}

static bool encode_png(const struct raster *raster, png_structp png, png_infop info, FILE *out)
{
	if (setjmp(png_jmpbuf(png)))
		return false;
	png_init_io(png, out);
	png_set_IHDR(png, info, raster->width, raster->height, 8, PNG_COLOR_TYPE_GRAY,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	png_set_pHYs(png, info, to_pixels(raster, 1000), to_pixels(raster, 1000),
		     PNG_RESOLUTION_METER);
	png_write_info(png, info);
	png_set_invert_mono(png);
	for (long y = 0; y < raster->height; y++)
		png_write_row(png, raster->ink + y * raster->width);
	png_write_end(png, NULL);
	return true;
}

const char *drawing_put_png(const struct drawing *drawing, FILE *out)
{
	struct raster raster = { .scale =
					 round(drawing->module * PIXELS_PER_MM) / drawing->module };
	CLEANUP(freep) u8 *ink = NULL;
	png_structp png;
	png_infop info;
	bool encoded;

	raster.width = to_pixels(&raster, drawing->width);
	raster.height = to_pixels(&raster, drawing->height);
	raster.ink = ink = calloc(raster.width, raster.height);
	if (ink && !draw_marks(&raster, drawing))
		return "there is no font for the digits; install one, such as fonts-dejavu-core";
	png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
	info = png_create_info_struct(png);
	encoded = ink && info && encode_png(&raster, png, info, out);
	png_destroy_write_struct(&png, &info);
	return encoded ? NULL : "out of memory";
}
