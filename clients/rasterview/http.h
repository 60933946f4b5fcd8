/* Who may ask, and the page's files. */
#pragma once

#include <libwebsockets.h>
#include <stdbool.h>

enum {
    HTTP_SECRET_LENGTH = 32
};

struct page_file {
    const char *path, *type;
    const unsigned char *bytes;
    size_t size;
};

/* Made from page/ by embed.py. It ends with a NULL path. */
extern const struct page_file page_files[];

/* Returns false, with errno set, if the system has no random numbers. */
bool http_make_secret(char secret[HTTP_SECRET_LENGTH + 1]);

/* Returns NULL if the request may have pixels, or else why not. */
const char *http_check(struct lws *connection, const char *secret);

/* Each sends a whole response. The connection must then be closed. */
void http_refuse(struct lws *connection, const char *reason);
void http_serve(struct lws *connection, const char *path, const char *secret);
