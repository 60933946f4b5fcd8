#include "http.h"

#include <stdio.h>
#include <string.h>
#include <sys/random.h>

#include "buffer.h"

enum {
    HEADER_MAX = 128
};

/* The page loads only its own files, cannot be put in a frame, and gives its address to nobody. */
static const char common_headers[] =
    "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; "
    "connect-src 'self'; img-src data:; frame-ancestors 'none'\r\n"
    "Referrer-Policy: no-referrer\r\n"
    "X-Content-Type-Options: nosniff\r\n"
    "Cache-Control: no-store\r\n"
    "Connection: close\r\n\r\n";

bool http_make_secret(char secret[HTTP_SECRET_LENGTH + 1])
{
    unsigned char random[HTTP_SECRET_LENGTH / 2];
    if (getrandom(random, sizeof random, 0) != sizeof random)
        return false;
    for (size_t i = 0; i < sizeof random; i++)
        (void)snprintf(secret + 2 * i, 3, "%02x", random[i]);
    return true;
}

/* Another name could be a web site's that has been made to resolve to this machine. The port may be
 * any, since ssh can forward from another. */
static bool is_loopback(const char *host)
{
    static const char *const names[] = {"127.0.0.1", "localhost", "[::1]"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (strncmp(host, names[i], strlen(names[i])) != 0)
            continue;
        const char *port = host + strlen(names[i]);
        return !*port || (*port == ':' && !port[1 + strspn(port + 1, "0123456789")]);
    }
    return false;
}

static const char *check_site(struct lws *connection)
{
    static const char scheme[] = "http://";
    char host[HEADER_MAX], origin[HEADER_MAX];
    if (lws_hdr_copy(connection, host, sizeof host, WSI_TOKEN_HOST) <= 0 || !is_loopback(host))
        return "rasterview answers only to the names 127.0.0.1 and localhost.";
    int length = lws_hdr_copy(connection, origin, sizeof origin, WSI_TOKEN_ORIGIN);
    if (length < 0 || (length > 0 && (strncmp(origin, scheme, strlen(scheme)) != 0 ||
                                      strcmp(origin + strlen(scheme), host) != 0)))
        return "rasterview answers only its own page.";
    return NULL;
}

static const char *check_secret(struct lws *connection, const char *secret)
{
    static const char key[] = "secret=";
    char query[HEADER_MAX];
    int length = lws_hdr_copy(connection, query, sizeof query, WSI_TOKEN_HTTP_URI_ARGS);
    bool right = length == (int)strlen(key) + HTTP_SECRET_LENGTH &&
                 strncmp(query, key, strlen(key)) == 0 &&
                 lws_timingsafe_bcmp(query + strlen(key), secret, HTTP_SECRET_LENGTH) == 0;
    return right ? NULL
                 : "The secret is wrong or missing. Open the address that rasterview printed.";
}

const char *http_check(struct lws *connection, const char *secret)
{
    const char *refusal = check_site(connection);
    return refusal ? refusal : check_secret(connection, secret);
}

static void respond(struct lws *connection, const char *status, const char *type, const void *body,
                    size_t size)
{
    static const uint8_t room[LWS_PRE];
    struct buffer out = {0};
    buffer_add(&out, room, sizeof room);
    buffer_print(&out, "HTTP/1.1 %s\r\nContent-Type: %s; charset=utf-8\r\nContent-Length: %zu\r\n",
                 status, type, size);
    buffer_add(&out, common_headers, strlen(common_headers));
    buffer_add(&out, body, size);
    if (!out.failed) /* whether or not this works, the connection ends */
        (void)lws_write(connection, out.bytes + LWS_PRE, out.size - LWS_PRE, LWS_WRITE_HTTP_FINAL);
    buffer_finish(&out);
}

void http_refuse(struct lws *connection, const char *reason)
{
    respond(connection, "403 Forbidden", "text/plain", reason, strlen(reason));
}

/* The script and the style sheet hold nothing of the screen, and need no secret. */
void http_serve(struct lws *connection, const char *path, const char *secret)
{
    const char *refusal =
        strcmp(path, "/") == 0 ? http_check(connection, secret) : check_site(connection);
    const struct page_file *file = page_files;
    while (file->path && strcmp(file->path, path) != 0)
        file++;
    if (refusal)
        http_refuse(connection, refusal);
    else if (file->path)
        respond(connection, "200 OK", file->type, file->bytes, file->size);
    else
        respond(connection, "404 Not Found", "text/plain", NULL, 0);
}
