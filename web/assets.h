/* SPDX-License-Identifier: MIT */
/* The pages and scripts in web/, which are built in. */
#ifndef WEB_ASSETS_H
#define WEB_ASSETS_H

#include "client/language/language.h"
#include "web/http/http.h"

/* Answers 404 if the path is none of them. */
enum MHD_Result assets_answer(const struct request *request, const struct catalogue *language);

#endif
