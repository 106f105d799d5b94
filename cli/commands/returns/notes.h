/* SPDX-License-Identifier: MIT */
/* The actions of `pubscan returns` that make or show notes. Each returns the exit status. */
#ifndef CLI_COMMANDS_RETURNS_NOTES_H
#define CLI_COMMANDS_RETURNS_NOTES_H

#include "request.h"

int notes_report(struct returns_request *request);
int notes_send(struct returns_request *request);
int notes_close(struct returns_request *request);
int notes_list(struct returns_request *request);

#endif
