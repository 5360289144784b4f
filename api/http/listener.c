#include "api/http/listener.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define DIGITS "0123456789"

typedef struct {
    char host[NI_MAXHOST];
    const char *port; /* empty if there is none */
} Authority;

static bool is_port(const char *text)
{
    return *text && !text[strspn(text, DIGITS)] && strtoul(text, NULL, 10) <= UINT16_MAX;
}

static bool split(const char *text, Authority *authority)
{
    bool bracketed = *text == '[';
    const char *host = text + bracketed;
    size_t length = strcspn(host, bracketed ? "]" : ":");
    if (length >= sizeof authority->host || (bracketed && !host[length]))
        return false;
    snprintf(authority->host, sizeof authority->host, "%.*s", (int)length, host);
    const char *rest = host + length + bracketed;
    authority->port = *rest ? rest + 1 : "";
    return !*rest || (*rest == ':' && is_port(authority->port));
}

static bool host_is_loopback(const char *host)
{
    struct in_addr four;
    struct in6_addr six;
    if (inet_pton(AF_INET, host, &four) == 1)
        return ntohl(four.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    if (inet_pton(AF_INET6, host, &six) == 1)
        return IN6_IS_ADDR_LOOPBACK(&six) ||
               (IN6_IS_ADDR_V4MAPPED(&six) && six.s6_addr[12] == IN_LOOPBACKNET);
    return strcasecmp(host, "localhost") == 0;
}

bool authority_is_loopback(const char *text)
{
    Authority authority;
    return split(text, &authority) && host_is_loopback(authority.host);
}

static int listen_on(const struct addrinfo *address)
{
    int yes = 1;
    int listening = socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listening < 0)
        return -1;
    if (setsockopt(listening, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) == 0 &&
        bind(listening, address->ai_addr, address->ai_addrlen) == 0 &&
        listen(listening, SOMAXCONN) == 0)
        return listening;
    int cause = errno;
    close(listening);
    errno = cause;
    return -1;
}

static void describe(Listener *listener)
{
    struct sockaddr_storage address;
    socklen_t size = sizeof address;
    char host[INET6_ADDRSTRLEN] = "";
    char port[sizeof "65535"] = "";
    if (getsockname(listener->socket, (struct sockaddr *)&address, &size) == 0)
        getnameinfo((struct sockaddr *)&address, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV);
    snprintf(listener->authority, sizeof listener->authority,
             strchr(host, ':') ? "[%s]:%s" : "%s:%s", host, port);
    listener->on_loopback = host_is_loopback(host);
}

bool listener_open(Listener *listener, const char *address, Error *error)
{
    Authority authority = {"127.0.0.1", address};
    if (!is_port(address) && (!split(address, &authority) || !*authority.host || !*authority.port))
        return error_set(error, ERROR_INPUT,
                         "cannot listen on '%s': give HOST:PORT, such as 127.0.0.1:8080", address);

    struct addrinfo *found;
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int failure = getaddrinfo(authority.host, authority.port, &hints, &found);
    if (failure)
        return error_set(error, ERROR_INPUT, "cannot listen on %s: %s", address,
                         gai_strerror(failure));
    listener->socket = listen_on(found);
    int cause = errno;
    freeaddrinfo(found);
    if (listener->socket < 0)
        return error_set(error, ERROR_SYSTEM,
                         "cannot listen on %s: %s; choose another address with --listen", address,
                         strerror(cause));
    describe(listener);
    return true;
}
