// The image's HEALTHCHECK: exits with 0 if the promshield in this container is ready.
//
// It does the job of `promshield health`, and reads the same variables. It is in C because it runs inside the server's
// memory limit, where a second Node makes the kernel drop the first one's code and read it from disk again.

#include <ctype.h>
#include <errno.h>
#include <netdb.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

// Under the Dockerfile's --timeout, so that Docker's log has the reason.
static const struct timeval TIMEOUT = {.tv_sec = 4};

static const char HTTP_REQUEST[] = "GET /readyz HTTP/1.0\r\nHost: localhost\r\n\r\n";

// The variable without spaces around it. NULL if it is empty, or what Kubernetes sets for a Service of that name.
static char *variable(const char *prefix, const char *name) {
  char full_name[64];
  snprintf(full_name, sizeof full_name, "%s%s", prefix, name);
  const char *start = getenv(full_name);
  if (!start) return NULL;
  while (isspace((unsigned char)*start)) start++;
  size_t length = strlen(start);
  while (length > 0 && isspace((unsigned char)start[length - 1])) length--;
  if (length == 0 || strncmp(start, "tcp://", 6) == 0) return NULL;
  return strndup(start, length);
}

// The first of these variables that is set. Any with the prefix KROMGO_ wins over all without.
static char *setting(const char *const *names) {
  for (const char *const *prefix = NAMES("KROMGO_", ""); *prefix; prefix++) {
    for (const char *const *name = names; *name; name++) {
      char *value = variable(*prefix, *name);
      if (value) return value;
    }
  }
  return NULL;
}

static bool is_false(const char *flag) {
  return flag && (strcasecmp(flag, "false") == 0 || strcasecmp(flag, "no") == 0 || strcmp(flag, "0") == 0);
}

// Where to reach a listener that is bound to this host.
static const char *reachable_host(char *host) {
  if (!host) return "127.0.0.1";
  if (host[0] == '[') {
    host++;
    host[strcspn(host, "]")] = '\0';
  }
  return strcmp(host, "0.0.0.0") == 0 || strcmp(host, "::") == 0 ? "127.0.0.1" : host;
}

static const char *last_error(void) {
  return errno == EAGAIN || errno == EINPROGRESS ? "no answer in time" : strerror(errno);
}

// These return NULL if the server is ready, and else the reason.

static const char *ask(int connection, bool is_tls) {
  static char status_line[sizeof "HTTP/1.1 200"];
  if (send(connection, HTTP_REQUEST, strlen(HTTP_REQUEST), MSG_NOSIGNAL) < 0) return last_error();
  ssize_t length = recv(connection, status_line, sizeof status_line - 1, MSG_WAITALL);
  if (length < 0 && errno != ECONNRESET) return last_error();
  bool is_http = length == sizeof status_line - 1 && strncmp(status_line, "HTTP/1.", 7) == 0;
  // A TLS listener hangs up on plain HTTP. It does so from the event loop that serves every request, so that shows as
  // much as /readyz would, and the image needs no second TLS library.
  if (is_tls) return is_http ? "the answer is not TLS" : NULL;
  if (!is_http) return "the answer is not HTTP";
  const char *status = status_line + strlen("HTTP/1.1 ");
  return strcmp(status, "200") == 0 ? NULL : status;
}

static const char *probe_address(const struct addrinfo *address, bool is_tls) {
  int connection = socket(address->ai_family, SOCK_STREAM, 0);
  if (connection < 0) return last_error();
  setsockopt(connection, SOL_SOCKET, SO_SNDTIMEO, &TIMEOUT, sizeof TIMEOUT);
  setsockopt(connection, SOL_SOCKET, SO_RCVTIMEO, &TIMEOUT, sizeof TIMEOUT);
  const char *reason;
  if (connect(connection, address->ai_addr, address->ai_addrlen) < 0) reason = last_error();
  else reason = ask(connection, is_tls);
  close(connection);
  return reason;
}

static const char *probe(const char *host, const char *port, bool is_tls) {
  const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
  struct addrinfo *addresses;
  int error = getaddrinfo(host, port, &hints, &addresses);
  if (error) return gai_strerror(error);
  const char *reason = "the host has no address";
  for (const struct addrinfo *address = addresses; address && reason; address = address->ai_next) {
    reason = probe_address(address, is_tls);
  }
  freeaddrinfo(addresses);
  return reason;
}

// Gives the exit code. One ready port is enough.
static int check(const char *host, const char *const *ports, bool is_tls) {
  char reasons[512] = "";
  for (const char *const *port = ports; *port; port++) {
    const char *reason = probe(host, *port, is_tls);
    if (!reason) return EXIT_SUCCESS;
    size_t used = strlen(reasons);
    snprintf(reasons + used, sizeof reasons - used, "%sport %s: %s", used > 0 ? "; " : "", *port, reason);
  }
  fprintf(stderr, "promshield: not ready (%s)\n", reasons);
  return EXIT_FAILURE;
}

int main(void) {
  if (is_false(setting(NAMES("METRICS_ENABLED")))) {
    const char *port = setting(NAMES("SERVER_PORT", "PORT"));
    bool is_tls = setting(NAMES("TLS_CERT_FILE")) != NULL;
    return check(reachable_host(setting(NAMES("SERVER_HOST"))), NAMES(port ? port : "8080"), is_tls);
  }
  const char *host = reachable_host(setting(NAMES("HEALTH_HOST", "METRICS_HOST")));
  const char *port = setting(NAMES("HEALTH_PORT", "METRICS_PORT"));
  // The default port depends on the config, which may be broken while the server runs on an older one. So try both.
  return check(host, port ? NAMES(port) : NAMES("8888", "8081"), false);
}
