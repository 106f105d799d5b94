/* SPDX-License-Identifier: MIT */
/* The pages and scripts in web/, which are built in. */
#ifndef WEB_ASSETS_H
#define WEB_ASSETS_H

#include "http.h"

/* Answers 404 if the path is none of them. */
enum MHD_Result assets_answer(const struct request *request);

#endif
